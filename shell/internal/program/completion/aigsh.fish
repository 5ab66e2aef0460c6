# Completion of aigsh for fish. To install it: aigsh -completion fish > ~/.config/fish/completions/aigsh.fish
function __aigsh_complete
    set -l words (commandline -opc)
    set -l partial (commandline -ct)
    $words[1] -complete $words[2..-1] "=$partial" 2>/dev/null
end
complete -c aigsh -a '(__aigsh_complete)'
