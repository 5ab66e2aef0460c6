# Completion of aigsh for PowerShell. In $PROFILE: aigsh -completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName aigsh, aigsh.exe -ScriptBlock {
    param($partial, $command, $cursor)
    $words = @($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
    $before = @($words | Select-Object -Skip 1)
    & $words[0] -complete @before "=$partial" 2>$null
}
