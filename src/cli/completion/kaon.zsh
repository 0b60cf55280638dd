#compdef kaon
# Completion of kaon for zsh. It asks kaon each time, so it suits every version.
_kaon() {
  local -a reply
  local program=${(Q)words[1]}
  reply=("${(@f)$("${program/#\~/$HOME}" __complete -- zsh "${(@Q)words[2,CURRENT-1]}" "${(Q)PREFIX}" 2>/dev/null)}")
  local kind=$reply[1] kept=$reply[2]
  shift 2 reply 2>/dev/null || return 1
  compset -p $kept
  case $kind in
    files) _files ;;
    folders) _files -/ ;;
    names) _describe name reply -S '' ;;
    words) _describe word reply ;;
    *) return 1 ;;
  esac
}
if [[ $funcstack[1] == _kaon ]]; then _kaon "$@"; else compdef _kaon kaon; fi
