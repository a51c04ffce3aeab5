package format

// Grey reduces a colour pixel to the chosen channel. With none chosen it takes
// only a grey pixel, as no mixture of channels is right for every instrument.
func Grey(channel string, red, green, blue float64) (float64, error) {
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
		return 0, Errorf("this is a colour image: choose its red, green or blue channel, or their sum").SettledBy("channel")
	}
	return red, nil
}

// IsColour reports one of the choices that Grey takes.
func IsColour(channel string) bool {
	return channel == "red" || channel == "green" || channel == "blue" || channel == "sum"
}

// CheckColour refuses a channel that an image without a stack's channels does not have.
func CheckColour(channel string, hasColour bool) error {
	switch {
	case channel == "", hasColour && IsColour(channel):
		return nil
	case hasColour:
		return Errorf("channel must be one of red, green, blue, sum, not %s", Quote(channel)).SettledBy("channel")
	}
	return Inapplicable("channel", "a grey image of one channel")
}
