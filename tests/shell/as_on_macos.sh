#!/bin/sh
# as_on_macos.sh COMMAND...: runs a command in a copy of this folder, as a Mac's user would have it.
#   The user      is not root, and has umask 077, zsh for SHELL and less for PAGER.
#   The copy      has a space and an accent in its path.
#   TMPDIR        goes through a symbolic link, and ends in a slash.
#   The system    has no /proc, bash for `sh`, a `wc` that pads its numbers, and no `timeout` or `tac`.
# Needs Linux and root, and `deno` on the PATH. Set WANDA_BASH to use another bash.
set -eu
# The mounts below are seen by this script's processes alone.
[ "${WANDA_MAC-}" ] || WANDA_MAC=$(mktemp -d) exec unshare --mount "$0" "$@"

top=$WANDA_MAC
home=$top/home
copy="$home/my café"
user_id=50501
trap 'umount -l "$top/proc" && rm -r "$top"' EXIT
chmod 755 "$top"
mkdir -p "$top/proc" "$top/bin" "$top/private/T" "$home/.cache" "$copy"
ln -s private "$top/var"

cp -R . "$copy"
cp -L "$(command -v deno)" "$top/bin/deno"
cp -R "${DENO_DIR:-$HOME/.cache/deno}" "$home/.cache/deno"
chown -R "$user_id:$user_id" "$home" "$top/private/T"
echo "mac:x:$user_id:$user_id::$home:$(command -v zsh)" | cat /etc/passwd - >"$top/passwd"
mount --bind "$top/passwd" /etc/passwd

mount --rbind /proc "$top/proc"
mount -t tmpfs none /proc
# Deno finds its own executable there.
ln -s "$top/proc/self" /proc/self
ln -s "${WANDA_BASH:-$(command -v bash)}" "$top/bin/sh"
# Linux's `ps` needs what macOS's does not, so it alone sees the real one.
cat >"$top/bin/ps" <<END
#!/bin/sh
exec unshare --map-root-user --mount /bin/sh -c 'mount --rbind "$top/proc" /proc && exec $(command -v ps) "\$@"' ps "\$@"
END
printf '#!/bin/sh\n%s "$@" | sed "s/^/       /"\n' "$(command -v wc)" >"$top/bin/wc"
printf '#!/bin/sh\nexit 127\n' | tee "$top/bin/timeout" >"$top/bin/tac"
chmod 755 "$top/bin/ps" "$top/bin/wc" "$top/bin/timeout" "$top/bin/tac"

cd "$copy"
umask 077
setpriv --reuid "$user_id" --regid "$user_id" --clear-groups env -i HOME="$home" LANG=C.UTF-8 \
  PATH="$top/bin:/usr/local/bin:/usr/bin:/bin" TMPDIR="$top/var/T/" SHELL="$(command -v zsh)" PAGER=less "$@"
