// Paths that identify an instance by the names of its ancestors. They are part of the stored format.
import { Players } from "@rbxts/services";

export function escapeName(name: string): string {
	return name.gsub("[^%w _%-]", (byte) => "%%%02x".format(byte.byte()[0]))[0];
}

/** Returns a function that assigns a path to each child of one parent, in order. Names may repeat and may contain any byte. */
export function createPathGenerator(parentPath: string): (child: Instance) => string {
	const countByName = new Map<string, number>();
	return ({ Name }) => {
		const count = (countByName.get(Name) ?? 0) + 1;
		countByName.set(Name, count);
		return `${parentPath}/${escapeName(Name)}${count > 1 ? `#${count}` : ""}`;
	};
}

/** Calls `visit` for each Archivable descendant of `parent`, parents first. */
export function visitPaths(parent: Instance, path: string, visit: (instance: Instance, path: string) => void): void {
	const getNextPath = createPathGenerator(path);
	for (const child of parent.GetChildren().filter(({ Archivable }) => Archivable)) {
		const childPath = getNextPath(child);
		visit(child, childPath);
		visitPaths(child, childPath, visit);
	}
}

/** Converts between instances outside a plot and paths such as "SoundGroup:/SoundService/Music". It caches each lookup. */
export class ExternalPaths {
	private readonly segmentsByParent = new Map<Instance, Map<Instance, string>>();
	private readonly targetsByPath = new Map<string, Instance | false>();

	/** The path of `container` is "". */
	constructor(private readonly container: Instance) {}

	/** Returns nil for a target that cannot be found on another server, such as a player or a character. */
	getPath(target: Instance): string | undefined {
		if (target === this.container) return "";
		let path = "";
		for (let current = target; current !== game; current = current.Parent!) {
			const { Parent: parent } = current;
			if (parent === undefined || parent === Players || parent === this.container) return undefined;
			if (parent !== game && !current.Archivable) return undefined;
			path = this.getSegments(parent).get(current) + path;
		}
		return `${target.ClassName}:${path}`;
	}

	findTarget(path: string): Instance | undefined {
		if (path === "") return this.container;
		if (!this.targetsByPath.has(path)) {
			let current: Instance | undefined = game;
			for (const [segment] of path.gmatch("/[^/]*")) current = current && this.findChild(current, segment);
			this.targetsByPath.set(path, current?.ClassName === path.split(":")[0] && current);
		}
		return this.targetsByPath.get(path) || undefined;
	}

	private findChild(parent: Instance, expectedSegment: unknown): Instance | undefined {
		for (const [child, segment] of this.getSegments(parent)) if (segment === expectedSegment) return child;
		return undefined;
	}

	private getSegments(parent: Instance): Map<Instance, string> {
		let segments = this.segmentsByParent.get(parent);
		if (segments !== undefined) return segments;
		this.segmentsByParent.set(parent, (segments = new Map()));
		const getNextSegment = createPathGenerator("");
		// Scripts cannot read the names of some services.
		for (const child of parent.GetChildren()) pcall(() => segments.set(child, getNextSegment(child)));
		return segments;
	}
}
