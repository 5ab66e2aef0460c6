# Completion of aigsh for bash. In ~/.bashrc: eval "$(aigsh -completion bash)"
_aigsh() {
	COMPREPLY=($("$1" -complete "${COMP_WORDS[@]:1:COMP_CWORD-1}" "=$2" 2>/dev/null))
}
complete -o default -F _aigsh aigsh
