package anneal

import "testing"

func TestSteeringFindsTheWeightThatJustMeetsTheLimit(t *testing.T) {
	s := Steering{Due: 2, Least: 0.05, Most: 30}
	delayAt := func(weight float64) float64 { return 1 + 2/(1+weight) } // the limit at a weight of 1
	for _, weight := range []float64{0, s.Most} {
		for range 100 {
			weight = s.Adjust(weight, delayAt(weight))
		}
		if delay := delayAt(weight); delay < 0.9*s.Due || delay > 1.02*s.Due {
			t.Errorf("the weight settles at %v, for a delay of %v", weight, delay)
		}
	}
	if got := s.Adjust(s.Least, 1); got != 0 {
		t.Errorf("with ample slack the weight is %v", got)
	}
	if got := (Steering{}).Adjust(3, 1); got != 3 {
		t.Errorf("with no limit the weight became %v", got)
	}
}

func TestSteeringFollowsTheSlackWithinItsBounds(t *testing.T) {
	s := Steering{Due: 2, Least: 0.1, Most: 5}
	for name, adjust := range map[string]func(weight, delay float64) float64{"within a round": s.Adjust, "for a round": s.AdjustForRound} {
		if late, early := adjust(1, 2.1), adjust(1, 1.95); late <= 1 || early >= 1 {
			t.Errorf("%s: a weight of 1 becomes %g if late, and %g if early", name, late, early)
		}
		if woken := adjust(0, 2.1); woken < s.Least {
			t.Errorf("%s: lateness raises no weight to %g", name, woken)
		}
		if most, none := adjust(s.Most, 4), adjust(s.Least, 1); most != s.Most || none != 0 {
			t.Errorf("%s: the weight leaves its bounds, for %g and %g", name, most, none)
		}
	}
}
