// The timeline widget's root component. It renders on every scrub step, so its children render only when their props
// change.
import Roact from "@rbxts/roact";

import { EmptyState } from "../../components/empty-state";
import { Theme, withTheme } from "../../components/theme";
import { ToastView } from "../../components/toast";
import { WidgetRoot } from "../../components/widget-root";
import type { Editor } from "../editor";
import { handleKeyDown, handleWheel } from "../input/keyboard";
import type { State } from "../state/store";
import { FOOTER_HEIGHT, INSPECTOR_WIDTH, EditorView } from "../view";
import { createFrame, createPureComponent } from "./elements";
import { Footer } from "./footer";
import { Inspector } from "./inspector";
import { MenuView } from "./menu";
import { Notice } from "./notice";
import { ReportView } from "./report";
import { renderTrackArea } from "./track-area";
import { createCommandButton } from "./command-button";
import { PlayheadBox, Toolbar } from "./toolbar";

const TOAST_WIDTH = 440;

/** UserInputService does not fire in a widget. A covering frame receives keys and the wheel without blocking clicks. */
const InputListener = createPureComponent<{ editor: Editor }>(({ editor }) => (
	<frame
		Size={UDim2.fromScale(1, 1)}
		BackgroundTransparency={1}
		ZIndex={9}
		Event={{
			InputBegan: (_, input) =>
				input.UserInputType === Enum.UserInputType.Keyboard && handleKeyDown(editor, input),
			InputChanged: (_, input) =>
				input.UserInputType === Enum.UserInputType.MouseWheel && handleWheel(editor, input),
		}}
	/>
));

function renderSceneRemoved(editor: Editor, { document, widgetSize }: State): Roact.Element {
	return createFrame(
		[0, 0, widgetSize.X, widgetSize.Y],
		{},
		createFrame(
			[0, 0, widgetSize.X, widgetSize.Y - 40],
			{},
			<EmptyState
				title={`"${document.name}" is no longer in the place`}
				text="Its timeline reopens if the scene is restored, for example by Undo."
			/>,
		),
		createCommandButton(editor, "Close", [widgetSize.X / 2 - 55, widgetSize.Y / 2 + 16, 110, 24]),
	);
}

function renderSidePanel(editor: Editor, state: State, view: EditorView): Roact.Element | false {
	const { document, widgetSize, report } = state;
	const { isWide, rulerTop, rowsTop, rowsHeight, inspectorStripHeight, reportLeft } = view;
	const bottom = rowsTop + rowsHeight;
	if (report !== undefined) {
		const area = { left: reportLeft, top: rulerTop, width: widgetSize.X - reportLeft, height: bottom - rulerTop };
		return <ReportView Key="Report" editor={editor} report={report} document={document} {...area} />;
	}
	const area = isWide
		? { left: widgetSize.X - INSPECTOR_WIDTH, top: rulerTop, width: INSPECTOR_WIDTH, height: bottom - rulerTop }
		: { left: 0, top: bottom, width: widgetSize.X, height: inspectorStripHeight };
	return (
		area.height > 0 && (
			<Inspector
				Key="Inspector"
				editor={editor}
				document={document}
				selection={state.selection}
				selectedTrackId={state.selectedTrackId}
				isStrip={!isWide}
				{...area}
			/>
		)
	);
}

function renderEditor(editor: Editor, state: State, theme: Theme): Roact.Element {
	const { document, widgetSize, status, toast, menu } = state;
	const view = editor.computeView(state);
	const { noticeKind, noticeHeight, hasSingleToolbarRow, labelsWidth, lanesWidth } = view;
	const toastWidth = math.min(TOAST_WIDTH, lanesWidth);
	return createFrame(
		[0, 0, widgetSize.X, widgetSize.Y],
		{},
		<Toolbar
			Key="Toolbar"
			editor={editor}
			sceneName={document.name}
			length={document.length}
			width={widgetSize.X}
			hasOneRow={hasSingleToolbarRow}
			isPlaying={status.isPlaying}
			isLooped={state.isLooped}
			isLookingThrough={status.isLookingThrough}
			isReadOnly={document.readOnlyReason !== undefined}
		/>,
		<PlayheadBox Key="Playhead" editor={editor} time={state.playhead} hasOneRow={hasSingleToolbarRow} />,
		renderTrackArea(editor, state, view, theme),
		renderSidePanel(editor, state, view),
		noticeKind !== undefined && (
			<Notice
				Key="Notice"
				editor={editor}
				kind={noticeKind}
				document={document}
				unkeyedObjects={state.unkeyedObjects}
				revertedChanges={state.revertedChanges}
				top={widgetSize.Y - FOOTER_HEIGHT - noticeHeight}
				width={widgetSize.X}
				height={noticeHeight}
			/>
		),
		<Footer
			Key="Footer"
			editor={editor}
			document={document}
			widgetSize={widgetSize}
			isSnapping={state.isSnapping}
			tapSeries={state.tapSeries}
		/>,
		toast !== undefined &&
			createFrame(
				[labelsWidth + lanesWidth - toastWidth, 0, toastWidth, view.rowsTop + view.rowsHeight],
				{ key: "Toasts", clipsDescendants: true, zIndex: 6 },
				<ToastView toast={toast} onClose={() => editor.dispatch({ type: "ToastChanged" })} />,
			),
		menu !== undefined && <MenuView Key={tostring(menu)} editor={editor} menu={menu} widgetSize={widgetSize} />,
		<InputListener Key="Listener" editor={editor} />,
	);
}

export function App({ editor }: { editor: Editor }): Roact.Element {
	const renderContent = (state: State): Roact.Element =>
		withTheme((theme) =>
			state.isSceneRemoved ? renderSceneRemoved(editor, state) : renderEditor(editor, state, theme),
		);
	return <WidgetRoot store={editor.store} widget={editor.widget} renderContent={renderContent} />;
}
