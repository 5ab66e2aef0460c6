package main

// An experiment is one published table.
type experiment struct {
	title   string
	trials  []trial
	columns []column
}

// A trial is one row.
type trial struct {
	circuit string // a file's name without its extension, or one that tableOf knows
	profile string // of set_activity, if not uniform
}

// A column is a source's figures, or else one way to run the trials and one figure of the result.
type column struct {
	name      string
	published []float64 // by trial, in percent

	commands   string
	figure     figure
	conditions string // commands that come first
	profile    string // in place of the trial's
	ownResyn   bool   // start from aigsh's resyn, and not ABC's
	searches   bool   // the commands are the default search
}

const (
	forPower = "opt-p -delay 10% -area 10%"
	forDelay = "opt-t -power 10% -area 10%"
	byThesis = " -method thesis -measure thesis"
	reswitch = "reswitch -measure thesis"

	// algorithm7 stops only once area and delay have both grown by 7%.
	algorithm7 = "opt-p -delay 7% -area none -method partition -measure thesis"

	// workedExample gives the delays of section 5.5.2.
	workedExample = "set fanout_delay 2"
)

var (
	optPower        = column{name: "repeated", commands: forPower + byThesis, figure: changeIn(switchingPower)}
	optPowerSampled = column{name: "by print_stats", commands: forPower + byThesis, figure: changeIn(power)}
	searchForPower  = column{name: "default search", commands: forPower, figure: changeIn(power), searches: true}

	optPowerTrials = trials("dalu", "frg2", "vda", "x3", "des", "i8", "i9",
		"rom_i8_o10", "rom_i7_o9", "rom_i10_o12", "rom_i11_o13", "rom_i10_o10", "rom_i12_o14", "rom_i11_o11")
	optPowerPublished = published(-33.20, -21.72, -30.95, -22.97, -29.80, -15.13, -33.36,
		-25.09, -27.43, -19.46, -15.58, -19.84, -14.27, -20.38)

	multipliers = trials("multiplier_4x6", "multiplier_4x7", "multiplier_4x8", "multiplier_5x6",
		"multiplier_4x9", "multiplier_5x7", "multiplier_6x6", "multiplier_5x8")
)

var experiments = []experiment{
	{
		"Table I of 2010, and Table 6.1: switching after RESWITCH",
		trials("b1", "cc", "cm162a", "mux", "alu2", "alu4", "x2", "cmb"),
		[]column{
			published(-9.37, -17.36, -12.78, -14.02, -12, -14, -16.33, -23.37),
			{name: "repeated", commands: reswitch, figure: changeIn(switchingSum)},
			{name: "by print_stats", commands: reswitch, figure: changeIn(power)},
			{name: "with Rp4", commands: reswitch + " -rp4", figure: changeIn(switchingPower)},
			{name: "by print_stats", commands: reswitch + " -rp4", figure: changeIn(power)},
			{name: "default search", commands: "opt-p -delay none -area 0%", figure: changeIn(power), searches: true},
		},
	},
	{"Table 7.1: power after OPT-P", optPowerTrials, []column{optPowerPublished, optPower, optPowerSampled, searchForPower}},
	{
		"Table 7.1 under other set-ups, on its first four circuits",
		optPowerTrials[:4],
		[]column{
			optPowerPublished,
			optPower,
			{name: "our resyn", commands: optPower.commands, figure: optPower.figure, ownResyn: true},
			{name: "fair inputs", commands: optPower.commands, figure: optPower.figure, profile: "flat -peak 0.5"},
			{name: "our measure", commands: forPower + " -method thesis", figure: changeIn(power)},
		},
	},
	{
		"Table 7.6: delay after OPT-T",
		trials("count", "frg2", "x3", "frg1", "dalu", "too_large", "sct", "term1", "i2", "k2", "des", "rom_i10_o10", "rom_i9_o11"),
		[]column{
			published(-31.91, -15.44, -9.16, -12.58, -10.41, -15.63, -19.45, -9.60, -19.06, -17.98, -11.30, -12.73, -17.24),
			{name: "repeated", conditions: workedExample, commands: forDelay + byThesis, figure: changeIn(delay)},
			{name: "rules' limit", conditions: workedExample, figure: rulesLimit},
			{name: "default search", conditions: workedExample, commands: forDelay, figure: changeIn(delay), searches: true},
			{name: "at 0.5 a fanout", conditions: "set fanout_delay 0.5", commands: forDelay + byThesis, figure: changeIn(delay)},
			{name: "at 0.1", commands: forDelay + byThesis, figure: changeIn(delay)},
			{name: "rules' limit at 0.1", figure: rulesLimit},
		},
	},
	{
		"Table 7.11: power between the latches after OPT-P",
		trials("dsip", "tseng", "diffeq", "bigkey", "elliptic", "frisc"),
		[]column{published(-21.04, -20.10, -23.15, -17.20, -21.26, -19.02), optPower, optPowerSampled},
	},
	{
		"Tables 7.12 and 7.13: power after OPT-P under three profiles",
		[]trial{
			{"multiplier_6x4", "flat"}, {"multiplier_6x4", "decreasing"}, {"multiplier_6x4", "uniform"},
			{"adder_5x5", "flat"}, {"adder_5x5", "decreasing"}, {"adder_5x5", "uniform"},
		},
		// The figure for random inputs is the mean of the thesis's twelve rows, or of its two starts.
		[]column{
			published(-13.14, -19.20, -16.19, -24.18, -24.18, -24.86), optPower, optPowerSampled,
			{name: "start against flat, published", published: []float64{0, -17.58, -18.06, 0, -20.78, -21.33}},
			{name: "ours", figure: startAgainstFlat},
		},
	},
	{
		"Table 8.1: power after the three walks",
		multipliers,
		[]column{
			published(-18.47, -16.05, -13.39, -12.83, -11.69, -12.44, -11.84, -11.67), search("local"),
			published(-20.83, -15.67, -12.98, -14.32, -12.15, -11.36, -11.51, -14.26), search("tabu"),
			published(-22.01, -15.48, -14.01, -10.77, -11.69, -12.94, -13.39, -16.10), search("weighted"),
		},
	},
	{
		"Table 8.1: power after the partitioned search",
		multipliers,
		[]column{
			published(-22.01, -18.98, -16.29, -15.93, -14.10, -15.02, -13.94, -16.51),
			{name: "repeated", commands: algorithm7, figure: changeIn(switchingPower)},
			{name: "by print_stats", commands: algorithm7, figure: changeIn(power)},
			{name: "within 10% of area", commands: search("partition").commands, figure: changeIn(switchingPower)},
		},
	},
}

func search(method string) column {
	return column{name: method, commands: forPower + " -measure thesis -method " + method, figure: changeIn(switchingPower)}
}

func published(changes ...float64) column { return column{name: "published", published: changes} }

func trials(circuits ...string) (rows []trial) {
	for _, circuit := range circuits {
		rows = append(rows, trial{circuit: circuit})
	}
	return rows
}
