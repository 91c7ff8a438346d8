// This folder holds no Go. The file keeps "go vet ./..." and its kin out of node_modules.
module pl0i/web
