# Sourced by the other scripts. `prepare EXTRAS` makes .venv, installs this checkout into it with
# those extras, and activates it. It installs again only when the sources have changed.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)

prepare() {
    local venv=$root/.venv state
    if [ ! -x "$venv/bin/pip" ]; then
        "${PYTHON:-python3}" -m venv "$venv"
    fi
    export PATH=$venv/bin:$PATH
    state=$(cd "$root" && find pyproject.toml CMakeLists.txt cpp src -type f ! -name '*.pyc' \
        -exec cksum {} + | sort | cksum)
    if ! grep -qsxF "$state $1" "$venv/installed"; then
        echo "Building minlfsr into .venv; this takes a minute or two." >&2
        pip install --quiet --disable-pip-version-check -C build-dir=build/native "$root${1:+[$1]}" >&2
        grep -qsF "$state " "$venv/installed" || : >"$venv/installed"
        printf '%s\n' "$state $1" "$state ${1%%,*}" "$state " >>"$venv/installed"
    fi
}

install_packages() {
    local as_root
    if ! command -v apt-get >/dev/null; then
        echo "Please install: $*" >&2
        return
    fi
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq >&2
    $as_root apt-get install -y -qq "$@" >&2
}

# `need_programs PROGRAM:PACKAGE ...` installs the Debian package of each program that is missing.
need_programs() {
    local pair missing=()
    for pair in "$@"; do
        command -v "${pair%%:*}" >/dev/null || missing+=("${pair#*:}")
    done
    [ ${#missing[@]} = 0 ] || install_packages "${missing[@]}"
}
