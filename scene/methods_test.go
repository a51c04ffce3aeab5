package scene_test

func init() {
	claims["hybrid"] = func(d demonstration) bool {
		return d.agreesTo(1e-9) && d.Gap <= 1e-9*d.Objective && d.recovers(d.Result, 2e-3) &&
			len(d.History) <= 4 && len(d.other.History) == 15 && vertices(d.Result) < 400
	}
}
