# Sourced by the other scripts, with $root set. `ensure FILE` brings .venv up to the pins in FILE.
venv="$root/.venv"

is_current() {
    [ -x "$venv/bin/python" ] && cat "$root/pyproject.toml" "$root/$1" | cmp -s - "$venv/$1.installed" &&
        read -r built_in <"$venv/checkout" && [ "$built_in" = "$root" ]
}

find_python() {
    for candidate in ${PYTHON:-} python3 python3.14 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "funkaudit needs Python 3.11 or newer. Install it, or name it in PYTHON." >&2
    return 1
}

ensure() {
    is_current "$1" && return
    python=$(find_python) || exit 2
    "$python" "$root/scripts/build_venv.py" "$1" </dev/null >&2 || exit 2
}
