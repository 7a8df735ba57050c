#!/usr/bin/env bash
# Installs Chromium on Debian, unless CHROMIUM names a browser or one is on PATH. The browser tests need it.
set -euo pipefail
for name in "${CHROMIUM:-}" chromium chromium-browser google-chrome; do
  command -v "$name" >/dev/null && exit
done
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq chromium
