// The root component of the Scene Manager's widget.
import Roact from "@rbxts/roact";

import type { Commands } from "../commands";
import type { State, Store } from "../state/store";
import { SceneBrowser } from "./scene-browser";
import { ConfirmDialog } from "./confirm-dialog";
import { EmptyState } from "./empty-state";
import { ToastView } from "./toast";
import { WidgetRoot } from "./widget-root";

interface Props {
	store: Store;
	commands: Commands;
	widget: PluginGui;
}

export function App({ store, commands, widget }: Props): Roact.Element {
	const renderContent = (state: State, widgetSize: Vector2): Roact.Element => {
		const { placeSummary, toast, confirmation } = state;
		return (
			<frame Key="Content" Size={UDim2.fromScale(1, 1)} BackgroundTransparency={1}>
				{placeSummary === undefined ? (
					<EmptyState
						Key="Playtest"
						title="A playtest is running"
						text="Stop it to edit scenes. Studio discards changes that are made during a playtest."
					/>
				) : (
					<SceneBrowser
						Key="Browser"
						state={state}
						placeSummary={placeSummary}
						commands={commands}
						widgetSize={widgetSize}
					/>
				)}
				{toast !== undefined && (
					<ToastView Key="Toast" toast={toast} onClose={() => commands.dispatch({ type: "ToastChanged" })} />
				)}
				{confirmation !== undefined && (
					<ConfirmDialog
						Key="Dialog"
						confirmation={confirmation}
						width={widgetSize.X}
						onClose={() => commands.dispatch({ type: "ConfirmationChanged" })}
					/>
				)}
			</frame>
		);
	};
	return <WidgetRoot store={store} widget={widget} renderContent={renderContent} />;
}
