#!/bin/sh
# macOS: double-click this file. On Linux, run it. See docs/install.md.
# It finds uv and a Python. The rest is in launcher/start.py, which Windows shares.
cd "$(dirname "$0")" || exit 1

fail() {
  printf '\n%s\nPress Enter to close.\n' "$1" >&2
  read -r _
  exit 1
}

# Shows the log, and then the first cause of launcher/causes.txt that it holds.
fail_with_cause() {
  cat "$log" >&2
  cause="The lines above say why."
  while IFS='|' read -r sign advice; do
    if [ -n "$advice" ] && grep -qF -e "$sign" "$log"; then
      cause=$advice
      break
    fi
  done <launcher/causes.txt
  fail "$1 $cause
The log is $log"
}

has_uv() { uv --version >/dev/null 2>&1; }
has_python() { "$python" -I launcher/check_python.py; }

# On a Mac without Apple's developer tools, python3 and install_name_tool only open a dialog that offers them.
lacks_developer_tools() { command -v xcode-select >/dev/null && ! xcode-select -p >/dev/null 2>&1; }

fetch_uv() {
  echo "Fetching uv, the tool that sets up Python for rmcdp..."
  {
    curl -LsSf "https://astral.sh/uv/$uv_version/install.sh" | UV_UNMANAGED_INSTALL="$program/uv" sh
    has_uv || lacks_developer_tools || python3 -m pip install --quiet --upgrade --target "$program/uv" "uv==$uv_version"
  } >>"$log" 2>&1
  has_uv || fail_with_cause "uv could not be fetched."
  : >"$log"
}

# Its arguments say whose Python to take, and which.
make_starter() {
  rm -rf "$program/starter"
  UV_PYTHON_PREFERENCE=$1 uv venv --no-project --python "$2" "$program/starter" && has_python
}

fetch_python() {
  echo "Fetching Python..."
  if lacks_developer_tools; then
    # uv calls this tool for a step that rmcdp does not need, and goes on if it fails.
    mkdir -p "$program/stand-ins"
    ln -sf /usr/bin/false "$program/stand-ins/install_name_tool"
    PATH="$program/stand-ins:$PATH"
  fi
  if ! make_starter only-managed 3.13 >>"$log" 2>&1; then
    # Some firewalls let the libraries through, but not Python.
    if lacks_developer_tools || ! make_starter only-system '>=3.11,<3.14' >>"$log" 2>&1; then
      fail_with_cause "Python could not be fetched."
    fi
    echo "Python could not be fetched, so rmcdp uses the one on this computer."
  fi
  : >"$log"
}

[ -f launcher/start.py ] || fail "Keep this file in the rmcdp folder, beside the folder called launcher."

# Outside this folder, which may be read-only or on a network.
program="$HOME/.local/share/rmcdp-program"
python="$program/starter/bin/python"
log="$program/set-up.log"
uv_version=0.13.15
PATH="$program/uv:$program/uv/bin:$PATH:$HOME/.local/bin"
export UV_PYTHON_INSTALL_DIR="$program/python"
# An office proxy's certificate is among the system's. Older versions of uv know only the second name.
export UV_SYSTEM_CERTS=1 UV_NATIVE_TLS=1

mkdir -p "$program" && touch "$log" || fail "rmcdp could not be set up. The folder $program cannot be written."
: >"$log"

if ! has_python >/dev/null 2>&1; then
  case $(sw_vers -productVersion 2>/dev/null) in
  10.* | 11.* | 12.*) echo "rmcdp needs macOS 13 or later. If the set-up fails, update macOS." ;;
  esac
  has_uv || fetch_uv
  fetch_python
fi

start() {
  "$python" -I launcher/start.py "$program" "$@"
  status=$?
}

start "$@"
if [ "$status" = 71 ]; then
  fetch_uv
  start "$@"
fi
case $status in
0 | 130) ;;
70 | 71) fail_with_cause "rmcdp could not be set up." ;;
*) fail "rmcdp has stopped. The lines above say why." ;;
esac
