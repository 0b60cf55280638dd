# Completion of kaon for bash. It asks kaon each time, so it suits every version.
_kaon() {
  local kind line
  COMPREPLY=()
  {
    read -r kind
    while IFS= read -r line; do COMPREPLY+=("$line"); done
  } < <("${1/#\~/$HOME}" __complete -- bash "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  case $kind in
    files) compopt -o default ;;
    folders) compopt -o dirnames ;;
    names) compopt -o nospace ;;
  esac
}
complete -F _kaon kaon
