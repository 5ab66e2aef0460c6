//go:build !linux

package program

func askForHugePages() {}
