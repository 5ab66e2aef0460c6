package main

// An experiment is one published table.
type experiment struct {
	title     string
	published string // the commands of the published method
	modern    string // those of the default method, under the same limits
	theirs    figure // what the source measures, as near as aigsh can
	ours      figure // what print_stats reports
	trials    []trial
}

// A trial is one row.
type trial struct {
	circuit string  // a file's name without its extension, or one of those in made
	setUp   string  // commands that give the activity
	change  float64 // as published, in percent
}

const (
	randomInputs = "set_activity -profile random"
	flatInputs   = "set_activity -profile flat"
	fallingInput = "set_activity -profile decreasing"

	forPower = "opt-p -delay 10% -area 10%"
	forDelay = "opt-t -power 10% -area 10%"
	byThesis = " -method thesis"
)

var experiments = []experiment{
	{
		"The 2010 paper, Table I: switching after RESWITCH",
		"reswitch", "opt-p -delay none -area 0%", switchingSum, power,
		under(randomInputs, []trial{
			{circuit: "b1", change: -9.37}, {circuit: "cc", change: -17.36}, {circuit: "cm162a", change: -12.78},
			{circuit: "mux", change: -14.02}, {circuit: "alu2", change: -12}, {circuit: "alu4", change: -14},
			{circuit: "x2", change: -16.33}, {circuit: "cmb", change: -23.37},
		}),
	},
	{
		"The thesis, Table 7.1: power after OPT-P",
		forPower + byThesis, forPower, switchingPower, power,
		under(randomInputs, []trial{
			{circuit: "dalu", change: -33.20}, {circuit: "frg2", change: -21.72}, {circuit: "vda", change: -30.95},
			{circuit: "x3", change: -22.97}, {circuit: "des", change: -29.80}, {circuit: "i8", change: -15.13},
			{circuit: "i9", change: -33.36}, {circuit: "rom_i8_o10", change: -25.09}, {circuit: "rom_i7_o9", change: -27.43},
			{circuit: "rom_i10_o12", change: -19.46}, {circuit: "rom_i11_o13", change: -15.58}, {circuit: "rom_i10_o10", change: -19.84},
			{circuit: "rom_i12_o14", change: -14.27}, {circuit: "rom_i11_o11", change: -20.38},
		}),
	},
	{
		"The thesis, Table 7.6: delay after OPT-T",
		forDelay + byThesis, forDelay, nil, delay,
		under(randomInputs, []trial{
			{circuit: "count", change: -31.91}, {circuit: "frg2", change: -15.44}, {circuit: "x3", change: -9.16},
			{circuit: "frg1", change: -12.58}, {circuit: "dalu", change: -10.41}, {circuit: "too_large", change: -15.63},
			{circuit: "sct", change: -19.45}, {circuit: "term1", change: -9.60}, {circuit: "i2", change: -19.06},
			{circuit: "k2", change: -17.98}, {circuit: "des", change: -11.30}, {circuit: "rom_i10_o10", change: -12.73},
			{circuit: "rom_i9_o11", change: -17.24},
		}),
	},
	{
		"The thesis, Table 7.11: power between the latches after OPT-P",
		forPower + byThesis, forPower, switchingPower, power,
		under(randomInputs, []trial{
			{circuit: "dsip", change: -21.04}, {circuit: "tseng", change: -20.10}, {circuit: "diffeq", change: -23.15},
			{circuit: "bigkey", change: -17.20}, {circuit: "elliptic", change: -21.26}, {circuit: "frisc", change: -19.02},
		}),
	},
	{
		"The thesis, Tables 7.12 and 7.13: power after OPT-P under flat, decreasing and random profiles",
		forPower + byThesis, forPower, switchingPower, power,
		[]trial{
			{"multiplier_6x4", flatInputs, -13.14}, {"multiplier_6x4", fallingInput, -19.20}, {"multiplier_6x4", randomInputs, -19.01},
			{"adder_5", flatInputs, -24.18}, {"adder_5", fallingInput, -24.18}, {"adder_5", randomInputs, -28.20},
		},
	},
}

func under(setUp string, trials []trial) []trial {
	for i := range trials {
		trials[i].setUp = setUp
	}
	return trials
}
