package core

import (
	"path/filepath"
	"strings"
)

// ForeignAdvice says what to do in place of the commands of ABC, SIS and other tools that aigsh lacks.
var ForeignAdvice = map[string]string{
	"clockgate":     "use clock_gate",
	"care_set":      "give the don't-cares in a PLA or under .exdc, which espresso and full_simplify use",
	"ext_seq_dcs":   "use scorr, which merges what is equal in every reachable state",
	"read_super":    "use read_library; dch gives the mapper structures to choose from",
	"read_init":     `use "init -z" or "init -o", or give the reset values in the file`,
	"rec_dump3":     "nothing is recorded; opt-t and opt-a need no library of structures",
	"&stochsyn":     "use &deepsyn, or opt-t and opt-p for other goals",
	"stochmap":      "use map and then opt-a",
	"addbuffs":      "use buffer, or tie_off for a driver at each output",
	"attach":        "use map",
	"short_names":   "names stay as they are; leave it out",
	"fold":          "give the constraints to -assume, of dsec, bmc or pdr",
	"constr":        "give the constraints to -assume, of dsec, bmc or pdr",
	"write_cex":     "use -vcd, of dsec, bmc or pdr",
	"print_status":  "each prover prints its verdict, and takes -json",
	"&miter":        "use &put and miter",
	"set_delay":     "use read_sdc",
	"&gla_derive":   "use pdr on the whole circuit",
	"&vta_gla":      "use pdr on the whole circuit",
	"act_map":       "use map with a library of the block's functions, or if -K N",
	"ite_map":       "use map with a library of the block's functions, or if -K N",
	"report_power":  "use print_power",
	"report_timing": "use print_timing",
	"report_checks": "use print_timing",
	"create_clock":  `use "set max_delay NS" and "set frequency MHZ"`,
}

// sisScripts says what runs when one of SIS's standard scripts is sourced, and there is no such file.
var sisScripts = map[string]string{
	"script":           "boolean",
	"script.boolean":   "boolean",
	"script.algebraic": "algebraic",
	"script.rugged":    "rugged",
	"script.espresso":  "espresso; boolean",
	"script.delay":     "red_removal; speed_up; map -cost delay",
	"script.mcnc":      "rugged; map -cost area",
	"script.msu":       "rugged; map -cost area",
	"script.oct":       "rugged; map -cost area",
}

// toolOfScript returns the other tool that a script was written for, if the name of its file tells.
func toolOfScript(name string) string {
	switch extension := filepath.Ext(name); {
	case extension == ".abc" || strings.HasPrefix(name, "abc") && extension == ".script":
		return "ABC"
	case extension == ".sis" || sisScripts[name] != "":
		return "SIS"
	}
	return ""
}
