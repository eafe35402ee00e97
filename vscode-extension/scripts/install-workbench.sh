#!/bin/sh
# Installs what the workbench test drives: Chromium, and code-server with the Node that it needs.
# That takes about 3 minutes and 1.3 GB, so it is cached outside the checkout. Prints the folder.
set -eu

node_version=24.24.0
code_server_version=4.139.1
cache="${XDG_CACHE_HOME:-$HOME/.cache}/lo-lsp/code-server-$code_server_version"

install_debian_packages() {
    sudo=$([ "$(id -u)" = 0 ] || echo sudo)
    $sudo apt-get update
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "$@"
}

install_code_server() (
    # Under `npm run`, these describe the outer npm and its Node, and code-server would believe them.
    unset npm_config_user_agent npm_config_prefix npm_config_local_prefix npm_config_global_prefix
    node_package="node-linux-$(node -p process.arch)"
    rm -rf "$cache"
    mkdir -p "$cache/server"
    npm install --prefix "$cache/runtime" --save-exact "node@npm:$node_package@$node_version"

    node_home="$cache/runtime/node_modules/node"
    export PATH="$node_home/bin:$PATH" JOBS=2
    export npm_config_nodedir="$node_home" npm_config_build_from_source=true
    cd "$cache/server"
    npm install --prefix . --save-exact --ignore-scripts "code-server@$code_server_version"
    npm rebuild --foreground-scripts
    touch "$cache/complete"
)

{
    [ -n "${CHROMIUM:-}" ] || command -v chromium >/dev/null ||
        install_debian_packages chromium fonts-dejavu-core
    command -v pgrep >/dev/null || install_debian_packages procps
    if [ ! -e "$cache/complete" ]; then
        command -v krb5-config >/dev/null || install_debian_packages libkrb5-dev
        install_code_server
    fi
} >&2
echo "$cache"
