#!/bin/bash
# Lays six screenshots of a virtual panel side by side.
# Usage: docs/images/readme.sh BUILD_DIR OUTPUT.png
set -euo pipefail

PATH=$(realpath "$1"):$PATH
work=$(mktemp -d /tmp/paneld-readme-XXXXXX)
export PANELD_SOCKET=$work/paneld.sock
trap 'kill "$daemon"; wait; rm -rf "$work"' EXIT
paneld --sim --panel TCG057QVLCS-H50 &
daemon=$!
until panelctl power on 2>/dev/null; do
    kill -0 "$daemon"
    sleep 0.1
done

count=0
for command in 'pattern bars' 'pattern bits' 'pattern border' 'show examples/sunset.png' 'backlight 50' 'rotate 90'; do
    read -r -a words <<<"$command"
    panelctl "${words[@]}"
    panelctl screenshot "$work/$((++count)).png"
    panelctl backlight 100
done
ffmpeg -loglevel error -y -i "$work/%d.png" -vf tile=3x2:margin=10:padding=10:color=0x606060 \
    -frames:v 1 -pred mixed "$2"
