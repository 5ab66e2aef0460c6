// Aigsh is a logic-synthesis shell with power as a first-class goal.
// Run "aigsh -h" for its flags, and "help" at its prompt for its commands.
package main

import "aigsh/shell"

func main() { shell.Main() }
