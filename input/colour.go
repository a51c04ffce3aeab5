package input

// grey reduces a colour pixel to the chosen channel. With none chosen it takes
// only a grey pixel, as no mixture of channels is right for every instrument.
func grey(channel string, red, green, blue float64) (float64, error) {
	switch channel {
	case "red":
		return red, nil
	case "green":
		return green, nil
	case "blue":
		return blue, nil
	case "sum":
		return red + green + blue, nil
	}
	if red != green || red != blue {
		return 0, errorf("this is a colour image: choose its red, green or blue channel, or their sum").settledBy("channel")
	}
	return red, nil
}
