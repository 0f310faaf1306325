# docker build --build-arg VERSION=v1.0.0 -t routeproof .
# docker run --rm -u "$(id -u)" -v "$PWD:/data" routeproof paths examples/europe
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath -o /routeproof \
    -ldflags "-s -w -X github.com/routeproof/routeproof/cmd/routeproof/internal/cli.release=${VERSION}" \
    ./cmd/routeproof

FROM scratch
COPY --from=build /routeproof /src/LICENSE /
USER 65532:65532
WORKDIR /data
ENTRYPOINT ["/routeproof"]
