// Dist takes a version and fills dist/ with an archive for each platform, one of
// the built web page, and their checksums. It is run from the project's root
// by "make dist".
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

const out = "dist"

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: go run ./tools/dist VERSION")
	}
	if err := release(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func release(version string) error {
	scratch, err := os.MkdirTemp("", "pl0i-dist")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	common := filepath.Join(scratch, "common")
	if err := errors.Join(gather(common), os.RemoveAll(out), os.Mkdir(out, 0o755)); err != nil {
		return err
	}
	var checksums bytes.Buffer
	publish := func(name string, archive []byte, err error) error {
		if err != nil {
			return err
		}
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(out, name))
		return os.WriteFile(filepath.Join(out, name), archive, 0o644)
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			if err := publish(pack(scratch, common, version, system, processor)); err != nil {
				return err
			}
		}
	}
	if err := publish(packPage(scratch, version)); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), checksums.Bytes(), 0o644)
}

// gather puts in dir what every archive holds beside the binary.
func gather(dir string) error {
	readme, err := os.ReadFile("README.md")
	err = errors.Join(err,
		os.MkdirAll(filepath.Join(dir, "completions"), 0o755),
		os.WriteFile(filepath.Join(dir, "README.md"), readme, 0o644),
		os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs")),
		os.CopyFS(filepath.Join(dir, "examples"), os.DirFS("examples")))
	for shell, file := range map[string]string{"bash": "pl0i.bash", "zsh": "_pl0i", "fish": "pl0i.fish", "powershell": "pl0i.ps1"} {
		script, runErr := runGo(nil, "run", ".", "completion", shell)
		err = errors.Join(err, runErr, os.WriteFile(filepath.Join(dir, "completions", file), script, 0o644))
	}
	return err
}

func pack(scratch, common, version, system, processor string) (name string, archive []byte, err error) {
	name = fmt.Sprintf("pl0i-%s-%s-%s", version, system, processor)
	root := filepath.Join(scratch, system+processor)
	folder := filepath.Join(root, name)
	if err := os.CopyFS(folder, os.DirFS(common)); err != nil {
		return "", nil, err
	}
	platform := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	if _, err := runGo(platform, "build", "-trimpath", "-ldflags", "-s -w -X main.release="+version, "-o", folder, "."); err != nil {
		return "", nil, err
	}
	notices, err := runGo(nil, "run", "./tools/notices", system+"/"+processor, ".")
	if err := errors.Join(err, os.WriteFile(filepath.Join(folder, "NOTICES.txt"), notices, 0o644)); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	write, extension := writeTar, ".tar.gz"
	if system == "windows" {
		write, extension = writeZip, ".zip"
	}
	err = write(&packed, root)
	return name + extension, packed.Bytes(), err
}

// packPage packs what "make web" has built, which holds its own notices.
func packPage(scratch, version string) (name string, archive []byte, err error) {
	name, root := "pl0i-"+version+"-web", filepath.Join(scratch, "web")
	if err := os.CopyFS(filepath.Join(root, name), os.DirFS(filepath.Join("web", "dist"))); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	err = writeZip(&packed, root)
	return name + ".zip", packed.Bytes(), err
}

func writeTar(w io.Writer, root string) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(os.DirFS(root)), archive.Close(), compressed.Close())
}

func writeZip(w io.Writer, root string) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(os.DirFS(root)), archive.Close())
}

func runGo(environment []string, args ...string) ([]byte, error) {
	command := exec.Command("go", args...)
	command.Env, command.Stderr = append(os.Environ(), environment...), os.Stderr
	return command.Output()
}
