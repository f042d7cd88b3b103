# What the steps share. They start in the repository root, $CI_ROOT, and may write under $CI_SCRATCH.

# count PASSED FAILED: adds to the totals.
count() {
    echo "$1 $2" >>"$CI_SCRATCH/counts"
}

# fail WHAT: counts one failure.
fail() {
    echo "FAILED: $1"
    count 0 1
}

# check WHAT COMMAND...: runs the command as one test, and shows its output only if it fails.
check() {
    local what=$1 output
    shift
    if output=$("$@" 2>&1); then
        echo "ok: $what"
        count 1 0
    else
        echo "$output"
        fail "$what"
    fi
}

# install_packages NAME...: installs the Debian packages that are missing.
install_packages() {
    local sudo=()
    dpkg -s "$@" >/dev/null 2>&1 && return
    ((EUID == 0)) || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq && "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

# Finds an SDK that satisfies global.json, or installs one, and tells installed tools where its runtime is.
ensure_dotnet() {
    if ! dotnet --version >/dev/null 2>&1; then
        PATH=$HOME/.dotnet:$PATH
    fi

    if ! dotnet --version >/dev/null 2>&1; then
        install_packages ca-certificates curl libicu-dev
        curl -fsSL https://dot.net/v1/dotnet-install.sh -o "$CI_SCRATCH/dotnet-install.sh" || return
        bash "$CI_SCRATCH/dotnet-install.sh" --channel 10.0 --install-dir "$HOME/.dotnet" || return
    fi

    DOTNET_ROOT=$(dirname "$(readlink -f "$(command -v dotnet)")")
    export DOTNET_ROOT PATH
}

# Packs the libraries and the tool into $CI_SCRATCH/packages and installs the tool, once however many steps ask.
# Afterwards `sojourn` is on the PATH.
install_tool() {
    if [[ ! -x $CI_SCRATCH/tool/sojourn ]]; then
        (cd "$CI_ROOT" && dotnet pack --output "$CI_SCRATCH/packages" -p:RunAnalyzers=false) || return
        (cd "$CI_SCRATCH" && dotnet tool install Sojourn.Cli --tool-path tool --source "$CI_SCRATCH/packages") || return
    fi

    PATH=$CI_SCRATCH/tool:$PATH
}
