#!/usr/bin/env bash
# Installs a JDK on Debian or Ubuntu, unless there is one. The Spark tests need version 17 or later.
set -euo pipefail
command -v javac >/dev/null && exit
as_root=()
[ "$(id -u)" -eq 0 ] || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" apt-get install -y -qq openjdk-17-jdk-headless procps
