// The root of a widget. It subscribes to a store, Studio's theme and the widget's size, and renders the tooltip.
import Roact from "@rbxts/roact";
import type Rodux from "@rbxts/rodux";
import { Trove } from "@rbxts/trove";

import type { Tooltip } from "../state/store";
import { readTheme, Theme, ThemeContext } from "./theme";
import { TooltipController, TooltipContext, TooltipView } from "./tooltip";

/** A widget's AbsoluteSize is zero until Studio first renders it. */
const MIN_WIDGET_SIZE = new Vector2(200, 100);

interface Props<StoreState> {
	store: Pick<
		Rodux.Store<StoreState, { type: "TooltipChanged"; tooltip?: Tooltip }>,
		"getState" | "changed" | "dispatch"
	>;
	widget: PluginGui;
	renderContent: (storeState: StoreState, widgetSize: Vector2) => Roact.Element;
}

interface State<StoreState> {
	storeState: StoreState;
	theme: Theme;
	widgetSize: Vector2;
}

class WidgetRootComponent<StoreState extends { tooltip?: Tooltip }> extends Roact.Component<
	Props<StoreState>,
	State<StoreState>
> {
	private readonly tooltips: TooltipController;
	private readonly trove = new Trove();

	constructor(props: Props<StoreState>) {
		super(props);
		this.tooltips = new TooltipController(props.widget, (tooltip) =>
			props.store.dispatch({ type: "TooltipChanged", tooltip }),
		);
		this.setState({
			storeState: props.store.getState() as StoreState,
			theme: readTheme(),
			widgetSize: props.widget.AbsoluteSize.Max(MIN_WIDGET_SIZE),
		});
	}

	override didMount(): void {
		const { store, widget } = this.props;
		const subscription = store.changed.connect((storeState) =>
			this.setState({ storeState: storeState as StoreState }),
		);
		this.trove.add(() => subscription.disconnect());
		this.trove.add(() => this.tooltips.clear());
		this.trove.connect(settings().Studio.ThemeChanged, () => this.setState({ theme: readTheme() }));
		this.trove.connect(widget.GetPropertyChangedSignal("AbsoluteSize"), () =>
			this.setState({ widgetSize: widget.AbsoluteSize.Max(MIN_WIDGET_SIZE) }),
		);
		this.trove.connect(widget.WindowFocusReleased, () => this.tooltips.clear());
	}

	override willUnmount(): void {
		this.trove.clean();
	}

	render(): Roact.Element {
		const { storeState, theme, widgetSize } = this.state;
		return (
			<ThemeContext.Provider value={theme}>
				<TooltipContext.Provider Key="App" value={this.tooltips}>
					<frame
						Key="App"
						Size={UDim2.fromScale(1, 1)}
						BackgroundColor3={theme.background}
						BorderSizePixel={0}
					>
						{this.props.renderContent(storeState, widgetSize)}
						{storeState.tooltip !== undefined && (
							<TooltipView Key="Tooltip" tooltip={storeState.tooltip} widgetSize={widgetSize} />
						)}
					</frame>
				</TooltipContext.Provider>
			</ThemeContext.Provider>
		);
	}
}

export const WidgetRoot = Roact.ClassComponent(WidgetRootComponent);
