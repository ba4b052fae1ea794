// Measures a scene's slowest frames and its peak usage of each quota.
import type { SceneMetrics } from "../finding";
import type { Quota } from "../../simulator/object-model";
import type { FindingCollector } from "../finding-collector";
import { formatCue, formatCallSite } from "../tracing/cause";
import { findLatestCue } from "../tracing/cue-registry";
import type { MachineTracer } from "../tracing/machine-tracer";
import { formatDecimal } from "../formatting";

interface FrameSample {
	tracer: MachineTracer;
	time: number;
	sceneTime: number;
	seconds: number;
}

interface QuotaUsage {
	/** The usage within the quota's window, oldest first. */
	recentUses: Array<{ time: number; amount: number }>;
	total: number;
	peak: { share: number; time: number; amount: number; limit: number; machine: string };
}

const REPORTED_FRAME_COUNT = 3;
const HEAVY_FRAME_SECONDS = 1 / 30;
/** A scene's first frames have a higher limit, because players are watching a scene transition. */
const SCENE_START = { durationSeconds: 0.1, heavyFrameSeconds: 0.25 };
const QUOTA_WARNING_FRACTION = 0.8;
/** These are listed even if their usage is zero. */
const LISTED_QUOTAS: Quota[] = [
	"MemoryStore requests",
	"MemoryStore memory",
	"DataStore Read requests",
	"DataStore Write requests",
	"MessagingService messages",
	"Remote calls of a client",
];

function getQuotaWindow(quota: string): [windowSeconds: number, unitSuffix: string] {
	if (quota === "MemoryStore memory") return [math.huge, " bytes"];
	return quota === "Remote calls of a client" ? [1, " in a second"] : [60, " in a minute"];
}

export class SceneProfiler {
	private readonly heaviestFrames: FrameSample[] = [];
	private readonly overBudgetFrames: FrameSample[] = [];
	private readonly usageByQuota = new Map<string, QuotaUsage>();

	/** Each machine is paired with a control that does the same work. The faster one counts, which filters out host jitter. */
	constructor(private readonly tracerPairs: Array<[MachineTracer, MachineTracer]>) {}

	/** Must be called when the scene is loaded. */
	startQuotaTracking(): void {
		for (const [tracer] of this.tracerPairs)
			tracer.onQuotaUsed = (quota, amount, limit) => this.recordQuotaUse(tracer, quota, amount, limit);
	}

	/** Must be called after each frame. `sceneTime` is undefined before the scene starts. */
	measureFrame(sceneTime: number | undefined): void {
		for (const [tracer, { world: controlWorld }] of this.tracerPairs) {
			const { world } = tracer;
			const seconds = math.min(world.longestFrameSeconds, controlWorld.longestFrameSeconds);
			world.longestFrameSeconds = controlWorld.longestFrameSeconds = 0;
			if (sceneTime === undefined) continue;
			const isHeavy =
				seconds >
				(sceneTime < SCENE_START.durationSeconds ? SCENE_START.heavyFrameSeconds : HEAVY_FRAME_SECONDS);
			if (!isHeavy && seconds <= (this.heaviestFrames[REPORTED_FRAME_COUNT - 1]?.seconds ?? 0)) continue;
			const frame = { tracer, time: world.context.time, sceneTime, seconds };
			if (isHeavy) this.overBudgetFrames.push(frame);
			this.heaviestFrames.push(frame);
			this.heaviestFrames.sort((a, b) => a.seconds > b.seconds);
			if (this.heaviestFrames.size() > REPORTED_FRAME_COUNT) this.heaviestFrames.pop();
		}
	}

	getMetrics(): Pick<SceneMetrics, "heaviestFrames" | "quotas"> {
		const otherQuotas = [...this.usageByQuota]
			.map(([name]) => name)
			.filter((name) => !LISTED_QUOTAS.includes(name as Quota));
		return {
			heaviestFrames: this.heaviestFrames.map(({ tracer, sceneTime, seconds }) => ({
				machine: tracer.world.label,
				sceneTime,
				seconds,
			})),
			quotas: [...LISTED_QUOTAS, ...otherQuotas.sort()].map((name) => ({
				name,
				share: this.usageByQuota.get(name)?.peak.share ?? 0,
			})),
		};
	}

	reportQuotas(scene: string, sceneStartTime: number, findings: FindingCollector): void {
		for (const { name, share } of this.getMetrics().quotas) {
			if (share < QUOTA_WARNING_FRACTION) continue;
			const { amount, limit, time, machine } = this.usageByQuota.get(name)!.peak;
			findings.add(`quota ${scene} ${name}`, {
				kind: "quota",
				text: `${name}: ${math.round(share * 100)}% of the quota is used, with ${amount} of ${math.floor(limit)}${getQuotaWindow(name)[1]}.`,
				advice: "Calls over a quota are throttled or rejected. Make fewer calls, or batch them.",
				count: 1,
				scene,
				sceneTime: math.max(0, time - sceneStartTime),
				time,
				machine,
			});
		}
	}

	reportHeavyFrames(scene: string, findings: FindingCollector): void {
		this.overBudgetFrames.sort((a, b) => a.seconds > b.seconds);
		for (const { tracer, time, sceneTime, seconds } of this.overBudgetFrames) {
			const [cue, start] = findLatestCue(tracer.cueRegistry.cues, sceneTime - 0.04);
			const isCausedByCue =
				start !== undefined && (sceneTime - start < SCENE_START.durationSeconds || cue.kind === "interval");
			const cueDescription = isCausedByCue
				? `${formatCue(cue, start)} (${formatCallSite(cue.callSite)})`
				: undefined;
			findings.add(`frame ${scene} ${tracer.world.side} ${isCausedByCue ? formatCallSite(cue.callSite) : ""}`, {
				kind: "heavy-frame",
				text: `Scripts take ${formatDecimal(seconds * 1000, 0)} ms of one frame on this computer.${isCausedByCue ? ` Likely cause: ${cueDescription}.` : ""}`,
				advice: "The frame budget is 17 ms. Do the work in OnSetup, or spread it over several cues.",
				count: 1,
				scene,
				sceneTime,
				time,
				machine: tracer.world.label,
				cue: cueDescription,
				script: isCausedByCue ? cue.callSite.script : undefined,
				line: isCausedByCue ? cue.callSite.line : undefined,
			});
		}
	}

	private recordQuotaUse({ world }: MachineTracer, quota: Quota, amount: number, limit: number): void {
		const { time } = world.context;
		const peak = { share: 0, time, amount: 0, limit, machine: world.label };
		const usage = this.usageByQuota.get(quota) ?? { recentUses: [], total: 0, peak };
		this.usageByQuota.set(quota, usage);
		const { recentUses } = usage;
		while (!recentUses.isEmpty() && time - recentUses[0].time >= getQuotaWindow(quota)[0])
			usage.total -= recentUses.shift()!.amount;
		const lastUse: QuotaUsage["recentUses"][number] | undefined = recentUses[recentUses.size() - 1];
		if (lastUse?.time === time) lastUse.amount += amount;
		else recentUses.push({ time, amount });
		usage.total += amount;
		if (usage.total / limit > usage.peak.share)
			usage.peak = { ...peak, share: usage.total / limit, amount: usage.total };
	}
}
