#!/bin/sh
# as_on_macos.sh COMMAND...: runs a command with no /proc, bash for `sh`, a `wc` that pads its
# numbers, and no `timeout` or `tac`.
# Needs Linux and root. Set WANDA_BASH to use another bash.
set -eu
[ "${WANDA_REAL_PROC-}" ] || WANDA_REAL_PROC=$(mktemp -d) exec unshare --mount "$0" "$@"

bin=$(mktemp -d)
trap 'umount -l "$WANDA_REAL_PROC"; rmdir "$WANDA_REAL_PROC"; rm -r "$bin"' EXIT
mount --bind /proc "$WANDA_REAL_PROC"
mount -t tmpfs none /proc
# Deno finds its own executable there.
ln -s "$WANDA_REAL_PROC/self" /proc/self
ln -s "${WANDA_BASH:-$(command -v bash)}" "$bin/sh"
# Linux's `ps` needs what macOS's does not, so it alone sees the real one.
cat >"$bin/ps" <<END
#!/bin/sh
exec unshare --mount /bin/sh -c 'mount --bind "$WANDA_REAL_PROC" /proc && exec $(command -v ps) "\$@"' ps "\$@"
END
printf '#!/bin/sh\n%s "$@" | sed "s/^/       /"\n' "$(command -v wc)" >"$bin/wc"
printf '#!/bin/sh\nexit 127\n' | tee "$bin/timeout" >"$bin/tac"
chmod +x "$bin/ps" "$bin/wc" "$bin/timeout" "$bin/tac"
PATH="$bin:$PATH" "$@"
