// Maps Studio's theme colors to named tokens.
import Roact from "@rbxts/roact";

export interface Theme {
	background: Color3;
	card: Color3;
	border: Color3;
	button: Color3;
	field: Color3;
	text: Color3;
	strongText: Color3;
	subText: Color3;
	accent: Color3;
	onAccent: Color3;
	success: Color3;
	warning: Color3;
	error: Color3;
}

export function readTheme(): Theme {
	const studioTheme = settings().Studio.Theme;
	const getStudioColor = (name: Enum.StudioStyleGuideColor["Name"]): Color3 =>
		studioTheme.GetColor(Enum.StudioStyleGuideColor[name]);
	const [mainBackground, strongText] = [getStudioColor("MainBackground"), getStudioColor("BrightText")];
	const isDark = mainBackground.ToHSV()[2] < 0.5;
	const getShade = (alpha: number): Color3 => mainBackground.Lerp(strongText, alpha);
	// Studio's status colors have too little contrast for small text on white.
	const pickColor = (lightHex: string, darkHex: string): Color3 => Color3.fromHex(isDark ? darkHex : lightHex);
	return {
		background: isDark ? mainBackground : getShade(0.035),
		card: isDark ? getShade(0.05) : mainBackground,
		border: getShade(0.17),
		button: getShade(isDark ? 0.15 : 0.095),
		field: getStudioColor("InputFieldBackground"),
		text: getStudioColor("MainText"),
		strongText,
		subText: getStudioColor("SubText"),
		accent: pickColor("0a6cd6", "1a78dc"),
		onAccent: new Color3(1, 1, 1),
		success: pickColor("1a7f45", "55c98a"),
		warning: pickColor("9a5b00", "f0b04a"),
		error: pickColor("c62828", "ff8078"),
	};
}

export const ThemeContext = Roact.createContext(readTheme());

export function withTheme(render: (theme: Theme) => Roact.Element): Roact.Element {
	return <ThemeContext.Consumer render={render} />;
}
