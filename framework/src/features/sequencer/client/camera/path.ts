// Computes the camera's pose at a given time. Yaw, pitch and roll are interpolated separately, to keep the horizon
// level.
import { TweenService } from "@rbxts/services";

export interface PathKeyframe {
	time: number;
	cframe: CFrame;
	fieldOfView: number;
	/** How the camera moves from the previous keyframe to this one. */
	transition: "Smooth" | "Cut" | { style: Enum.EasingStyle; direction: Enum.EasingDirection };
}

/** The value and its derivative at each keyframe. */
interface HermiteSpline {
	values: Vector3[];
	velocities: Vector3[];
}

const FULL_TURN_RADIANS = 2 * math.pi;
/** The minimum time between two cuts in reduced-motion mode, so that close keyframes do not flicker. */
const MIN_STATIC_VIEW_SECONDS = 2;

interface StaticView {
	startTime: number;
	keyframe: PathKeyframe;
}

/** Replaces each move between two keyframes with a cut at its midpoint. */
function createStaticViews(keyframes: readonly PathKeyframe[]): StaticView[] {
	const staticViews: StaticView[] = [{ startTime: 0, keyframe: keyframes[0] }];
	for (const index of $range(1, keyframes.size() - 1)) {
		const keyframe = keyframes[index];
		const isCut = keyframe.transition === "Cut";
		const startTime = isCut ? keyframe.time : (keyframes[index - 1].time + keyframe.time) / 2;
		const earliestStartTime = staticViews[staticViews.size() - 1].startTime + MIN_STATIC_VIEW_SECONDS;
		if (isCut || startTime >= earliestStartTime) staticViews.push({ startTime, keyframe });
		else if (keyframe.time >= earliestStartTime || index === keyframes.size() - 1)
			staticViews.push({ startTime: earliestStartTime, keyframe });
	}
	return staticViews;
}

function getEulerAngles(cframe: CFrame): Vector3 {
	const { LookVector: lookVector, RightVector: rightVector } = cframe;
	// When looking straight up or down, yaw and roll share an axis. Assigning the rotation to yaw avoids a spin.
	if (new Vector2(lookVector.X, lookVector.Z).Magnitude < 1e-3)
		return new Vector3((math.sign(lookVector.Y) * math.pi) / 2, math.atan2(-rightVector.Z, rightVector.X), 0);
	const [pitch, yaw, roll] = cframe.ToOrientation();
	return new Vector3(pitch, yaw, roll);
}

/** Adds multiples of 2 pi, so that the rotation between consecutive angles takes the shorter direction. */
function unwrapAngles(angles: Vector3[]): Vector3[] {
	for (const index of $range(1, angles.size() - 1)) {
		const turns = angles[index - 1].sub(angles[index]).div(FULL_TURN_RADIANS);
		angles[index] = angles[index].add(
			new Vector3(0, math.round(turns.Y), math.round(turns.Z)).mul(FULL_TURN_RADIANS),
		);
	}
	return angles;
}

function createSpline(keyframes: readonly PathKeyframe[], values: Vector3[]): HermiteSpline {
	const getIncomingSlope = (index: number): Vector3 | undefined =>
		index > 0 && keyframes[index]?.transition === "Smooth"
			? values[index].sub(values[index - 1]).div(keyframes[index].time - keyframes[index - 1].time)
			: undefined;
	const velocities = values.map((_, index) => {
		const [incomingSlope, outgoingSlope] = [getIncomingSlope(index), getIncomingSlope(index + 1)];
		if (incomingSlope === undefined || outgoingSlope === undefined)
			return incomingSlope ?? outgoingSlope ?? Vector3.zero;
		// The slower side has more weight, so the camera stops at a hold or a reversal instead of overshooting it.
		const totalSpeed = incomingSlope.Magnitude + outgoingSlope.Magnitude;
		return totalSpeed === 0
			? Vector3.zero
			: incomingSlope.Lerp(outgoingSlope, incomingSlope.Magnitude / totalSpeed);
	});
	return { values, velocities };
}

export class CameraPath {
	private readonly positionSpline: HermiteSpline;
	private readonly angleSpline: HermiteSpline;
	private readonly fieldOfViewSpline: HermiteSpline;
	private staticViews?: StaticView[];

	/** `keyframes` must be sorted by time. Only a cut may have the same time as the previous keyframe. */
	constructor(private readonly keyframes: readonly PathKeyframe[]) {
		this.positionSpline = createSpline(
			keyframes,
			keyframes.map(({ cframe }) => cframe.Position),
		);
		this.angleSpline = createSpline(keyframes, unwrapAngles(keyframes.map(({ cframe }) => getEulerAngles(cframe))));
		this.fieldOfViewSpline = createSpline(
			keyframes,
			keyframes.map(({ fieldOfView }) => Vector3.xAxis.mul(fieldOfView)),
		);
	}

	getPose(time: number): LuaTuple<[frame: CFrame, fieldOfView: number]> {
		const index = this.findKeyframeIndex(time);
		const from = this.keyframes[index];
		const to: PathKeyframe | undefined = this.keyframes[index + 1];
		if (to === undefined || to.transition === "Cut" || time <= from.time)
			return $tuple(from.cframe, from.fieldOfView);
		const angles = this.evaluateSpline(this.angleSpline, index, time);
		const cframe = CFrame.fromOrientation(angles.X, angles.Y, angles.Z).add(
			this.evaluateSpline(this.positionSpline, index, time),
		);
		return $tuple(cframe, this.evaluateSpline(this.fieldOfViewSpline, index, time).X);
	}

	/** Returns the pose without camera movement, for a player who has enabled reduced motion. */
	getStaticPose(time: number): LuaTuple<[frame: CFrame, fieldOfView: number]> {
		this.staticViews ??= createStaticViews(this.keyframes);
		let { keyframe } = this.staticViews[0];
		for (const staticView of this.staticViews) if (staticView.startTime <= time) keyframe = staticView.keyframe;
		return $tuple(keyframe.cframe, keyframe.fieldOfView);
	}

	/** Returns the index of the last keyframe at or before `time`, or 0 if there is none. */
	private findKeyframeIndex(time: number): number {
		let [low, high] = [0, this.keyframes.size() - 1];
		while (low < high) {
			const middle = math.ceil((low + high) / 2);
			if (this.keyframes[middle].time <= time) low = middle;
			else high = middle - 1;
		}
		return low;
	}

	private evaluateSpline({ values, velocities }: HermiteSpline, index: number, time: number): Vector3 {
		const { time: segmentEndTime, transition } = this.keyframes[index + 1];
		const duration = segmentEndTime - this.keyframes[index].time;
		const progress = 1 - (segmentEndTime - time) / duration;
		const [from, to] = [values[index], values[index + 1]];
		if (!typeIs(transition, "string"))
			return from.Lerp(to, TweenService.GetValue(progress, transition.style, transition.direction));
		// A cubic Hermite curve.
		const remaining = 1 - progress;
		const tangentTerm = velocities[index].mul(remaining).sub(velocities[index + 1].mul(progress));
		return from
			.Lerp(to, progress * progress * (3 - 2 * progress))
			.add(tangentTerm.mul(progress * remaining * duration));
	}
}
