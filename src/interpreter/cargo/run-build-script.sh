# Runs a Cargo build script, and turns what it prints into the files that rustc is given.
# Arguments: the folder for those files, the script, the awk program, and more variables, each as +NAME=VALUE or in a file.
folder=$1 script=$2 reader=$3
shift 3
for file do
  shift
  case $file in
    +*) set -- "$@" "${file#+}" ;;
    *) while IFS= read -r variable; do set -- "$@" "$variable"; done <"$file" ;;
  esac
done
mkdir -p -- "$OUT_DIR" || exit

# Through nice, so that env cannot take a path with '=' for a variable.
(cd -- "$CARGO_MANIFEST_DIR" && exec env "$@" nice -n 0 "$script") >"$folder/output" 2>"$folder/stderr" </dev/null
status=$?
if [ "$status" -ne 0 ]; then
  echo "error: the build script of $CARGO_PKG_NAME $CARGO_PKG_VERSION failed with status $status"
  for stream in output stderr; do
    echo "--- $stream"
    cat -- "$folder/$stream"
  done
  exit 1
fi

# Ninja would fold a `..` that follows a symbolic link.
KAON_PACKAGE=$(cd -P -- "$CARGO_MANIFEST_DIR" && pwd) || exit
export KAON_PACKAGE KAON_FOLDER="$folder"
LC_ALL=C awk -f "$reader" <"$folder/output" || exit

# With no word of what it reads, a script of the user's own runs again when a file of its package changes, comes or goes.
watched_files() {
  if [ -e "$folder/watched-paths" ]; then
    while IFS= read -r path; do
      if [ -d "$path" ]; then find -H "$path" -name .git -prune -o -print; else printf '%s\n' "$path"; fi
    done <"$folder/watched-paths"
    rm -- "$folder/watched-paths"
  elif [ -n "$KAON_LOCAL" ]; then
    printf '%s\n' "$CARGO_MANIFEST_DIR"
    find -H "$CARGO_MANIFEST_DIR/" -mindepth 1 \( -name '.*' -o -type d -exec sh -c \
      '[ -e "$0/Cargo.toml" ] || [ -e "$0/CACHEDIR.TAG" ] || [ -e "$0/meson-private" ]' {} \; \) -prune -o -print
  fi
}

# A depfile cannot spell some characters, so such a path is watched through a link.
spellable() {
  count=0
  rm -f -- "$folder"/watched-link-*
  while IFS= read -r path; do
    case $path in
      *[\"\'\&\*\;\<\>\?\\\^\`\|]*)
        count=$((count + 1))
        ln -s -- "$path" "$folder/watched-link-$count"
        path=meson-cargo/${folder##*/meson-cargo/}/watched-link-$count
        ;;
    esac
    printf '%s\n' "$path"
  done
}
{
  printf 'lib.args:'
  watched_files | spellable | LC_ALL=C sed 's/[ #]/\\&/g; s/\$/$$/g; s/^/ /' | tr -d '\n'
  echo
} >"$folder/script.d"
