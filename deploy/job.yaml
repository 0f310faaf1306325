# Answers an order book in 8 shards as a Kubernetes Indexed Job.
#
# The volume holds network/ and orders.csv, and must be writable from every node.
# Keep completions and the number in --shard equal. When the Job is complete:
#
#   routeproof merge shard-*.json -o plan.json
apiVersion: batch/v1
kind: Job
metadata:
  name: routeproof
spec:
  completionMode: Indexed
  completions: 8
  parallelism: 8
  backoffLimitPerIndex: 2
  podFailurePolicy:
    rules:
      # Bad input fails the same way every time. After a bad row, the shard is still written.
      - action: FailIndex
        onExitCodes: { operator: In, values: [2] }
  template:
    spec:
      restartPolicy: Never
      securityContext:
        runAsNonRoot: true
        fsGroup: 65532
      containers:
        - name: routeproof
          image: routeproof # built from the Dockerfile; use the name that your cluster knows it by
          imagePullPolicy: IfNotPresent
          workingDir: /data
          args:
            - paths
            - network
            - --demands=orders.csv
            - --shard=auto/8
            - --output=shard-$(JOB_COMPLETION_INDEX).json
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { cpu: "2", memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
          volumeMounts:
            - { name: data, mountPath: /data }
      volumes:
        - name: data
          persistentVolumeClaim: { claimName: routeproof-data }
