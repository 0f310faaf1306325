package main

import (
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// wheelPlatforms has the tags of each target. The program links no C library, so one build suits every Linux.
var wheelPlatforms = map[string][]string{
	"linux/amd64":   {"manylinux_2_17_x86_64", "musllinux_1_1_x86_64"},
	"linux/arm64":   {"manylinux_2_17_aarch64", "musllinux_1_1_aarch64"},
	"darwin/amd64":  {"macosx_12_0_x86_64"},
	"darwin/arm64":  {"macosx_12_0_arm64"},
	"windows/amd64": {"win_amd64"},
	"windows/arm64": {"win_arm64"},
}

// buildWheel lays out the Python package in dir, around a program that has its licences beside it.
// It uses no build backend, so that a release needs only Go.
func buildWheel(dir, executable, version string, platforms []string) (product, error) {
	version, err := pythonVersion(version)
	if err != nil {
		return product{}, err
	}
	metadata, err := wheelMetadata(version)
	if err != nil {
		return product{}, err
	}
	wheel := "Wheel-Version: 1.0\nGenerator: routeproof\nRoot-Is-Purelib: false\n"
	for _, platform := range platforms {
		wheel += "Tag: py3-none-" + platform + "\n"
	}
	infoName := "routeproof-" + version + ".dist-info"
	info := filepath.Join(dir, infoName)
	sources, _ := filepath.Glob("python/src/routeproof/*.py") // The pattern is well formed.
	for _, source := range append(sources, "python/src/routeproof/py.typed") {
		err = errors.Join(err, copyFile(filepath.Join(dir, "routeproof", filepath.Base(source)), source))
	}
	err = errors.Join(err,
		copyFile(filepath.Join(dir, "routeproof", "bin", filepath.Base(executable)), executable),
		copyFile(filepath.Join(info, "licenses", "LICENSE"), "LICENSE"),
		os.CopyFS(filepath.Join(info, "licenses"), os.DirFS(filepath.Join(filepath.Dir(executable), "licences"))),
		os.WriteFile(filepath.Join(info, "METADATA"), []byte(metadata), 0o644),
		os.WriteFile(filepath.Join(info, "WHEEL"), []byte(wheel), 0o644),
		os.WriteFile(filepath.Join(info, "entry_points.txt"), []byte("[console_scripts]\nrouteproof = routeproof.__main__:main\n"), 0o644),
	)
	if err := errors.Join(err, writeRecord(dir, infoName+"/RECORD")); err != nil {
		return product{}, err
	}
	data, err := zipOf(os.DirFS(dir))
	return product{fmt.Sprintf("routeproof-%s-py3-none-%s.whl", version, strings.Join(platforms, ".")), data}, err
}

// pythonVersion spells a version as PEP 440 does: v1.2.0-rc.1 is 1.2.0rc1.
func pythonVersion(version string) (string, error) {
	parts := regexp.MustCompile(`^v(\d+(?:\.\d+)*)(?:-(a|b|rc)(?:lpha|eta)?\.?(\d+))?$`).FindStringSubmatch(version)
	if parts == nil {
		return "", fmt.Errorf("a wheel cannot have the version %s; give one such as v1.2.0 or v1.2.0-rc.1", version)
	}
	return strings.Join(parts[1:], ""), nil
}

func wheelMetadata(version string) (string, error) {
	project, err := os.ReadFile("python/pyproject.toml")
	if err != nil {
		return "", err
	}
	metadata := "Metadata-Version: 2.4\nName: routeproof\nVersion: " + version + "\n"
	for _, names := range [][2]string{{"description", "Summary"}, {"license", "License-Expression"}, {"requires-python", "Requires-Python"}} {
		value := regexp.MustCompile(`(?m)^` + names[0] + ` = "(.*)"`).FindSubmatch(project)
		if value == nil {
			return "", fmt.Errorf("python/pyproject.toml has no %s", names[0])
		}
		metadata += fmt.Sprintf("%s: %s\n", names[1], value[1])
	}
	return metadata, nil
}

func writeRecord(dir, name string) error {
	var record []byte
	err := eachFile(os.DirFS(dir), func(file string, _ fs.FileMode, data []byte) error {
		sum := sha256.Sum256(data)
		record = fmt.Appendf(record, "%s,sha256=%s,%d\n", file, base64.RawURLEncoding.EncodeToString(sum[:]), len(data))
		return nil
	})
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name), append(record, name+",,\n"...), 0o644)
}
