// Drives several Studios that edit one scene's timeline in Team Create. Inputs do not advance the clock, so the inputs
// between two calls of `replicate` are concurrent.
import type { PropertyKey, Track } from "../../framework/src/timeline/types";
import { readStoredTracks } from "../../rehearsal/inspection/tracing/stored-tracks";
import type { Universe } from "../../rehearsal/simulator/api/universe";
import { checkNodeArgument } from "../../rehearsal/simulator/instances/proxy";
import type { Studio } from "../../rehearsal/simulator/studio/studio";
import { Probe } from "./probe";
import { PLUGIN_PATH } from "./studio";
import { TimelineEditorDriver, TimelineSceneOptions } from "./timeline-editor";

/** Long enough for the editor to read the place and to render. */
const RENDER_SECONDS = 0.05;
const REPLICATION_SECONDS = 0.2;

const PRELUDE = `local scene = game:GetService("CollectionService"):GetTagged("Edited")[1]
	local function findInPreview(name) return workspace:FindFirstChild(name, true) end`;

export class TeamUser {
	private readonly commandBar: Probe;
	/** Finds the positions of rows and times in this user's widget. */
	private readonly locator: TimelineEditorDriver;

	constructor(
		readonly studio: Studio,
		private readonly host: TimelineEditorDriver,
	) {
		this.commandBar = new Probe(studio as never, PRELUDE);
		this.locator = table.clone(host);
		this.locator.studio = studio;
		studio.widget("Timeline").resize(1400, 300);
		(studio as unknown as { waitForPlugins: () => void }).waitForPlugins = () =>
			studio.world.scheduler.runDeferred();
	}

	evaluate<T = unknown>(source: string): T {
		return this.commandBar.get<T>(source);
	}

	getScene(): Instance {
		return this.evaluate<Instance>("return scene");
	}

	/** Moves the playhead, and moves and selects the part, so that Add Key stores `x`. */
	prepareKey(partName: string, time: number, x: number): void {
		this.studio.enter("Playhead", tostring(time));
		this.render();
		this.evaluate(
			`local part = findInPreview("${partName}") part.CFrame = CFrame.new(${x}, 0, 0) game.Selection:Set({ part })`,
		);
		this.render();
	}

	selectKey(rowLabel: string, time: number): void {
		const widget = this.studio.widget("Timeline");
		widget.key("Escape");
		this.render();
		widget.click(this.locator.getTimeX(time), this.locator.getRowY(rowLabel));
		this.render();
	}

	run(commandText: string): void {
		this.studio.trigger(`Timeline: ${commandText}`);
	}

	readTracks(): Track[] {
		return readStoredTracks(checkNodeArgument(this.getScene()));
	}

	/** Returns each property track's keys as "time=X" pairs, by the name of its object. */
	summarizeKeys(): string[] {
		const lines = this.readTracks().map(({ target, keys }) => {
			const entries = (keys as PropertyKey[]).map(
				({ time, value }) => `${time}=${(value as never as number[])[0]}`,
			);
			return `${target!.path[target!.path.size() - 1]} ${entries.join(" ")}`;
		});
		return lines.sort();
	}

	/** Returns the text of each StringValue in the scene's Timeline folders, sorted. */
	readTexts(): string[] {
		return this.getScene()
			.GetDescendants()
			.mapFiltered((instance) => (instance.IsA("StringValue") ? instance.Value : undefined))
			.sort();
	}

	private render(): void {
		this.host.universe.advance(RENDER_SECONDS);
	}
}

export class TimelineTeam {
	readonly host: TimelineEditorDriver;
	readonly universe: Universe;
	/** The connected users. The first has user id 1. */
	readonly users: TeamUser[];

	constructor(scene: TimelineSceneOptions) {
		this.host = new TimelineEditorDriver(scene, { teamCreate: true });
		this.universe = this.host.universe;
		this.users = [new TeamUser(this.host.studio, this.host)];
	}

	join(userId: number): TeamUser {
		const studio = this.host.studio.invite({ userId, plugins: [PLUGIN_PATH] });
		studio.click("Timeline", "Opening");
		const user = new TeamUser(studio, this.host);
		this.users.push(user);
		this.replicate();
		return user;
	}

	leave(user: TeamUser): void {
		user.studio.close();
		this.users.remove(this.users.indexOf(user));
		this.replicate();
	}

	replicate(): void {
		this.universe.advance(REPLICATION_SECONDS);
	}

	addKey(user: TeamUser, partName: string, time: number, x: number): void {
		user.prepareKey(partName, time, x);
		user.run("Add Key");
		this.replicate();
	}
}
