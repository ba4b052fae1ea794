// The read-only parts of a node and a world that error attribution needs. Node and World extend them, so that problems/ does
// not depend on the object model, which refers to ProblemLog.
import type { SavedProperties } from "../instances/saved-properties";

export interface NodeView {
	readonly name: string;
	readonly world: WorldView;
	readonly classInfo: { readonly members: ReadonlyMap<string, unknown> };
	readonly savedProperties: SavedProperties;
	readonly children: NodeView[];
	isA(className: string): boolean;
	readProperty<T = unknown>(name: string): T;
	findChild(name: string): NodeView | undefined;
	getDescendants(): NodeView[];
	getFullName(): string;
}

export interface WorldView {
	readonly side: "server" | "client";
	readonly isStudio: boolean;
	readonly label: string;
	readonly context: {
		readonly time: number;
		readonly assets: ReadonlyMap<string, { readonly length: number }>;
		readonly problems: { readonly hasPlaceholderPlayers: boolean };
	};
	readonly root: NodeView;
	getService(className: string): NodeView;
}
