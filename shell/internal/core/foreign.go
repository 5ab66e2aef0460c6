package core

// ForeignAdvice says what to do in place of the commands of ABC, SIS and other tools that aigsh lacks.
var ForeignAdvice = map[string]string{
	"&deepsyn":      "use opt-a, or opt-t and opt-p for the other goals",
	"&r":            "use read",
	"&w":            "use write",
	"&if":           "use if",
	"&mfs":          "use mfs",
	"&syn2":         "use resyn2, or opt-a for a longer search",
	"&syn3":         "use resyn2, or opt-a for a longer search",
	"&syn4":         "use resyn2, or opt-a for a longer search",
	"xl_split":      "use if -K N",
	"xl_part_coll":  "use if -K N",
	"xl_cover":      "use if -K N",
	"report_power":  "use print_power",
	"report_timing": "use print_timing",
	"report_checks": "use print_timing",
	"read_liberty":  "use read_library",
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
