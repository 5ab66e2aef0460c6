# Completion of aigsh for zsh. In ~/.zshrc, after compinit: eval "$(aigsh -completion zsh)"
_aigsh() {
	local -a found
	found=($("$words[1]" -complete "${(@)words[2,CURRENT-1]}" "=$PREFIX" 2>/dev/null))
	if (($#found)); then compadd -a found; else _files; fi
}
compdef _aigsh aigsh
