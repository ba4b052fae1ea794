// The Scene Manager's state. The place is the source of truth, and `placeSummary` is derived from it.
import Rodux from "@rbxts/rodux";

import type { PlaceSummary } from "../place/place-summary";
import { reuseUnchangedSummaries } from "./reuse-summaries";
import { withField } from "./with-field";

export interface Toast {
	severity: "success" | "warning" | "error";
	text: string;
}

export interface Confirmation {
	title: string;
	text: string;
	/** Called with true for Save First, and with false for Load Anyway. */
	onConfirm: (shouldSaveFirst: boolean) => void;
}

export interface Tooltip {
	text: string;
	position: Vector2;
}

export interface State {
	/** Nil during a playtest, when the place is not read. */
	placeSummary?: PlaceSummary;
	selection: ReadonlySet<Instance>;
	searchText: string;
	/** A request to scroll to a scene. Each request is a new table. */
	scrollRequest?: { scene: Instance };
	toast?: Toast;
	confirmation?: Confirmation;
	tooltip?: Tooltip;
}

export type Action =
	| { type: "PlaceSummaryChanged"; placeSummary: PlaceSummary }
	| { type: "SelectionChanged"; selection: ReadonlySet<Instance> }
	| { type: "SearchChanged"; text: string }
	| { type: "SceneAdded"; scene: Instance }
	| { type: "ToastChanged"; toast?: Toast }
	| { type: "ConfirmationChanged"; confirmation?: Confirmation }
	| { type: "TooltipChanged"; tooltip?: Tooltip };

export type Store = Rodux.Store<State, Action>;

const reducer = Rodux.createReducer<State, Action>(
	{ selection: new Set(), searchText: "" },
	{
		PlaceSummaryChanged: (state, { placeSummary }) => ({
			...state,
			placeSummary: reuseUnchangedSummaries(placeSummary, state.placeSummary),
		}),
		SelectionChanged: (state, { selection }) => ({ ...state, selection }),
		SearchChanged: (state, { text }) => ({ ...state, searchText: text }),
		SceneAdded: (state, { scene }) => ({ ...state, searchText: "", scrollRequest: { scene } }),
		ToastChanged: (state, { toast }) => withField(state, "toast", toast),
		ConfirmationChanged: (state, { confirmation }) => withField(state, "confirmation", confirmation),
		TooltipChanged: (state, { tooltip }) => withField(state, "tooltip", tooltip),
	},
);

export function createStore(): Store {
	return new Rodux.Store(reducer);
}
