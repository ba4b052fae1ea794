// A scene's buttons: two each for its environment folders, its lighting and its terrain, and one for its timeline.
import Roact from "@rbxts/roact";

import { SIDES, ENVIRONMENT_CONTAINER_NAMES } from "../../../framework/src/scene/layout";
import type { Commands } from "../commands";
import type { SceneSummary } from "../place/place-summary";
import { CONTROL_HEIGHT, SPACING, LayoutProps } from "./primitives";
import { Button } from "./button";

const TOOLTIPS = {
	Lighting: {
		save: "Copy Lighting's properties and effects into the scene. A scene does not store Technology, LightingStyle or PrioritizeLightingQuality.",
		load: "Replace Lighting's properties and effects with the scene's. Effects marked SceneFrameworkIgnore stay.",
	},
	Terrain: {
		save: "Copy all terrain, with its colors and water, into the scene. If saved empty, it clears the terrain when the scene plays.",
		load: "Replace the place's terrain with the scene's.",
	},
};

export function getActionsHeight(isWide: boolean): number {
	return (isWide ? 2 : 4) * (CONTROL_HEIGHT + SPACING) - SPACING;
}

/** Computes the grid manually, because UIGridLayout wraps a row when its cells are rounded up by a pixel. */
function getCellLayout(index: number, isWide: boolean): Required<LayoutProps> {
	const columnCount = isWide ? 4 : 2;
	const [column, row] = isWide ? [index.idiv(2), index % 2] : [index % 2, index.idiv(2)];
	return {
		position: new UDim2(
			column / columnCount,
			math.round((column * SPACING) / columnCount),
			0,
			row * (CONTROL_HEIGHT + SPACING),
		),
		size: new UDim2(1 / columnCount, math.round(SPACING / columnCount) - SPACING, 0, CONTROL_HEIGHT),
	};
}

interface Props {
	summary: SceneSummary;
	commands: Commands;
	isWide: boolean;
	top: number;
}

export function SceneActions({
	summary: { scene, loadedSides, problems },
	commands,
	isWide,
	top,
}: Props): Roact.Element {
	const buttons = new Map<string, Roact.Element>();
	for (const side of SIDES) {
		const isLoaded = loadedSides.includes(side);
		const workspacePath = `Workspace.${ENVIRONMENT_CONTAINER_NAMES[side]}`;
		buttons.set(
			side,
			<Button
				text={`${isLoaded ? "Unload" : "Load"} ${side}`}
				tooltip={
					isLoaded
						? `Move the ${side} folder from ${workspacePath} back to the scene.`
						: `Move the ${side} folder to ${workspacePath} for editing.`
				}
				variant={isLoaded ? "active" : "default"}
				{...getCellLayout(buttons.size(), isWide)}
				onClick={() => commands.setSideLoaded(scene, side, !isLoaded)}
			/>,
		);
	}
	for (const resource of ["Lighting", "Terrain"] as const) {
		const isSaved = !problems.some(({ kind }) => kind === `${resource}NotSaved`);
		const { save: saveTooltip, load: loadTooltip } = TOOLTIPS[resource];
		buttons.set(
			`Save${resource}`,
			<Button
				text={`Save ${resource}`}
				tooltip={saveTooltip}
				{...getCellLayout(buttons.size(), isWide)}
				onClick={() => commands.saveResource(scene, resource)}
			/>,
		);
		buttons.set(
			`Load${resource}`,
			<Button
				text={`Load ${resource}`}
				tooltip={loadTooltip}
				variant={isSaved ? "default" : "dimmed"}
				{...getCellLayout(buttons.size(), isWide)}
				onClick={() => commands.loadResource(scene, resource)}
			/>,
		);
	}
	const { position, size } = getCellLayout(buttons.size(), isWide);
	buttons.set(
		"Timeline",
		<Button
			text="Timeline"
			tooltip="Edit the scene's timeline: key objects, lighting and the camera, and add audio, captions and events."
			position={position}
			size={isWide ? new UDim2(size.X, new UDim(1, 0)) : new UDim2(1, 0, 0, CONTROL_HEIGHT)}
			onClick={() => commands.openTimeline(scene)}
		/>,
	);
	return (
		<frame
			Position={UDim2.fromOffset(0, top)}
			Size={new UDim2(1, 0, 0, getActionsHeight(isWide))}
			BackgroundTransparency={1}
		>
			{buttons}
		</frame>
	);
}
