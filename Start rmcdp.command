#!/bin/sh
# macOS: double-click this file. On Linux, run it. See docs/install.md.
cd "$(dirname "$0")" || exit 1

fail() {
  printf '\n%s\nPress Enter to close.\n' "$1" >&2
  read -r _
  exit 1
}

[ -f pyproject.toml ] || fail "Keep this file in the rmcdp folder, beside pyproject.toml."

# Outside this folder, which may be copied to a cloud drive.
program="$HOME/.local/share/rmcdp-program"
PATH="$PATH:$HOME/.local/bin:$program/uv:$program/uv/bin"
export UV_PROJECT_ENVIRONMENT="$program/environment"

if ! command -v uv >/dev/null; then
  echo "Fetching uv, the tool that sets up Python for rmcdp..."
  curl -LsSf https://astral.sh/uv/install.sh | UV_UNMANAGED_INSTALL="$program/uv" sh
  command -v uv >/dev/null || python3 -m pip install --quiet --target "$program/uv" uv
  command -v uv >/dev/null || fail "uv could not be fetched. Check the internet connection, and try again."
fi

[ -d "$UV_PROJECT_ENVIRONMENT" ] || echo "Setting up rmcdp. This needs the internet and a few minutes, once."
uv sync --no-dev || fail "rmcdp could not be set up. The lines above say why. Check the internet connection, and try again."
uv run --no-sync python -m rmcdp "$@" || fail "rmcdp has stopped. The lines above say why."
