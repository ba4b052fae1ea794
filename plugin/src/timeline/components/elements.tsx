// Element factories for the editor. A lane has many small elements, so these are plain functions, not components.
import Roact from "@rbxts/roact";
import { TextService } from "@rbxts/services";

import type { Track } from "../../../../framework/src/timeline/types";
import { LayoutProps, TEXT_SIZE } from "../../components/primitives";
import { Theme, withTheme } from "../../components/theme";

export const SMALL_TEXT_SIZE = 13;

/** Hex colors, as [light theme, dark theme]. */
const TRACK_COLORS: Record<Track["kind"] | "Camera", [string, string]> = {
	Property: ["3b6fc4", "7fb0f5"],
	Camera: ["0b8577", "4fcdbb"],
	Audio: ["2c8a45", "63c980"],
	Animation: ["7a4fc9", "b497f0"],
	Captions: ["5f6f82", "a5b4c6"],
	Bursts: ["c2408a", "f28cc3"],
	Events: ["0a84ab", "62d2f2"],
};

export function isDarkTheme(theme: Theme): boolean {
	return theme.background.R < 0.5;
}

export function getTrackColor(track: Track, theme: Theme): Color3 {
	return Color3.fromHex(
		TRACK_COLORS[track.target?.root === "Camera" ? "Camera" : track.kind][isDarkTheme(theme) ? 1 : 0],
	);
}

export function getSelectionColor(theme: Theme): Color3 {
	return Color3.fromHex(isDarkTheme(theme) ? "ffa03c" : "e8650a");
}

export function getPlayheadColor(theme: Theme): Color3 {
	return Color3.fromHex(isDarkTheme(theme) ? "f0524f" : "dc2f2f");
}

/** Creates a component that renders again only when a prop or the theme changes. */
export function createPureComponent<Props extends object>(
	renderElement: (props: Props, theme: Theme) => Roact.Element,
): new (props: Props) => Roact.Component<Props> {
	class PureComponent extends Roact.Component<Props> {
		override shouldUpdate(nextProps: Props): boolean {
			const [previousValues, nextValues] = [this.props, nextProps] as unknown as Array<Map<unknown, unknown>>;
			for (const [name, value] of nextValues) if (previousValues.get(name) !== value) return true;
			for (const [name] of previousValues) if (!nextValues.has(name)) return true;
			return false;
		}

		render(): Roact.Element {
			return withTheme((theme) => renderElement(this.props, theme));
		}
	}
	return Roact.ClassComponent(PureComponent);
}

export type Bounds = [left: number, top: number, width: number, height: number];

export function toLayoutProps(left: number, top: number, width: number, height: number): Required<LayoutProps> {
	return {
		position: UDim2.fromOffset(math.round(left), math.round(top)),
		size: UDim2.fromOffset(math.round(left + width) - math.round(left), math.round(height)),
	};
}

interface FrameStyle {
	key?: string;
	/** If nil, the frame is a transparent container. */
	color?: Color3;
	transparency?: number;
	cornerRadius?: number;
	outlineColor?: Color3;
	zIndex?: number;
	clipsDescendants?: boolean;
}

type Children = Array<Roact.Element | false | readonly Roact.Element[]>;

export function createFrame(bounds: Bounds, style: FrameStyle, ...children: Children): Roact.Element {
	const { position, size } = toLayoutProps(...bounds);
	const childElements: Roact.Element[] = [];
	for (const child of children) {
		if (child === false) continue;
		for (const element of "props" in child ? [child] : child) childElements.push(element);
	}
	return (
		<frame
			Key={style.key}
			Position={position}
			Size={size}
			BackgroundColor3={style.color}
			BackgroundTransparency={style.color === undefined ? 1 : style.transparency}
			BorderSizePixel={0}
			ClipsDescendants={style.clipsDescendants}
			ZIndex={style.zIndex}
		>
			{style.cornerRadius !== undefined && (
				<uicorner Key="Corner" CornerRadius={new UDim(0, style.cornerRadius)} />
			)}
			{style.outlineColor !== undefined && <uistroke Key="Outline" Color={style.outlineColor} />}
			{indexByKey(childElements)}
		</frame>
	);
}

/** Roact keys array children by index and ignores Key, so it would reuse the wrong instance when they shift. */
function indexByKey(elements: Roact.Element[]): Map<string | number, Roact.Element> {
	const children = new Map<string | number, Roact.Element>();
	let unkeyedCount = 0;
	for (const element of elements) {
		const props = element.props as { Key?: string };
		children.set(props.Key ?? ++unkeyedCount, element);
		props.Key = undefined;
	}
	return children;
}

/** Creates a transparent button around `children`. */
export function createClickArea(
	key: string,
	bounds: Bounds,
	events: { onClick: () => void; onRightClick?: () => void },
	...children: Roact.Element[]
): Roact.Element {
	const { position, size } = toLayoutProps(...bounds);
	return (
		<textbutton
			Key={key}
			Text=""
			BackgroundTransparency={1}
			Position={position}
			Size={size}
			Event={{ Activated: events.onClick, MouseButton2Click: events.onRightClick }}
		>
			{children}
		</textbutton>
	);
}

interface TextStyle {
	key?: string;
	color: Color3;
	size?: number;
	align?: "Left" | "Center" | "Right";
	isBold?: boolean;
	isWrapped?: boolean;
	isTopAligned?: boolean;
	zIndex?: number;
}

export function createLabel(content: string, bounds: Bounds, style: TextStyle): Roact.Element {
	const { position, size } = toLayoutProps(...bounds);
	return (
		<textlabel
			Key={style.key}
			Text={content}
			Font={style.isBold === true ? "SourceSansSemibold" : "SourceSans"}
			TextSize={style.size ?? TEXT_SIZE}
			TextColor3={style.color}
			TextXAlignment={style.align ?? "Left"}
			TextYAlignment={style.isTopAligned === true ? "Top" : undefined}
			TextWrapped={style.isWrapped}
			TextTruncate={style.align === "Center" ? "None" : "AtEnd"}
			BackgroundTransparency={1}
			Position={position}
			Size={size}
			ZIndex={style.zIndex}
		/>
	);
}

/** Returns the width of `content` on one line, in pixels. */
export function measureTextWidth(content: string, textSize = TEXT_SIZE): number {
	return math.ceil(TextService.GetTextSize(content, textSize, Enum.Font.SourceSans, new Vector2(10_000, 100)).X);
}
