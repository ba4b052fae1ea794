// The in-memory form of a timeline. It is immutable, and all times are in seconds from the scene's start.

export type EaseStyle =
	| "Linear"
	/** The key's value is held until the next key. */
	| "Hold"
	/** A spline through the neighboring keys, which never overshoots them. */
	| "Smooth"
	| "Sine"
	| "Quad"
	| "Cubic"
	| "Quart"
	| "Quint"
	| "Sextic"
	| "Circ"
	| "Expo"
	| "Back"
	| "Bounce"
	| "Elastic";

export type EaseDirection = "In" | "Out" | "InOut" | "OutIn";

/** The interpolation from a key to the next. */
export interface Ease {
	readonly style: EaseStyle;
	/** Default: In. */
	readonly direction?: EaseDirection;
	/** For Back. */
	readonly overshoot?: number;
	/** For Elastic. */
	readonly amplitude?: number;
	readonly period?: number;
}

export type KeyValue =
	| number
	| boolean
	| string
	| EnumItem
	| CFrame
	| Color3
	| BrickColor
	| Vector2
	| Vector3
	| UDim
	| UDim2
	| Rect
	| NumberRange
	| NumberSequence
	| ColorSequence
	| Font;

/**
 * One of the scene's two environments, Lighting with the scene's effects, the place's Workspace, or the player's
 * camera.
 */
export type TargetRootName = "Client" | "Server" | "Lighting" | "Workspace" | "Camera";

/** Identifies the instance that a track animates. */
export interface TrackTarget {
	readonly root: TargetRootName;
	/** The last known names from the root to the instance. Empty for the root itself. */
	readonly path: readonly string[];
	/** The instance's class, or one of its base classes. */
	readonly className: string;
	/** The value of the instance's TimelineId attribute. If nil, only `path` is used. */
	readonly id?: string;
	/** True if `path` also matched other instances, and so cannot be used as a fallback for `id`. */
	readonly hasNamesakes?: boolean;
}

export interface Key {
	/** Assigned by the storage layer, and unique in its track. An edited key keeps it, and a new key needs none. */
	readonly id?: string;
	readonly time: number;
	/** Identifies the file, and the key in it, that this key was imported from. Playback ignores it. */
	readonly source?: string;
}

export interface PropertyKey extends Key {
	readonly value: KeyValue;
	/** Default: Linear. */
	readonly ease?: Ease;
	/** For the camera's CFrame: if true, the player controls the camera from this key to the next. */
	readonly release?: boolean;
	/** True if the key was inserted with the curve's own value. The curve ignores it while it still lies on the curve. */
	readonly onCurve?: boolean;
	/** The ease that the key was inserted into. The segments before and after the key play its two parts. */
	readonly splitEase?: Ease;
	/** The progress of `splitEase` at the key, from 0 to 1. */
	readonly splitProgress?: number;
	/** For a CFrame: its Orientation in degrees, with whole turns. If nil, the key is reached by the shortest rotation. */
	readonly rotation?: readonly number[];
	/** The Orientation from which `rotation` is measured, if the previous key has no `rotation`. */
	readonly startRotation?: readonly number[];
	/** For a cyclic number: its period. The played value wraps, and the key is reached by the shortest path. */
	readonly cycle?: number;
	/** If true, a key with a `cycle` is reached by the plain difference of the values instead. */
	readonly literal?: boolean;
}

/** A section of a sound or an animation. */
export interface Clip extends Key {
	/** Default: until the asset ends. */
	readonly duration?: number;
	/** The seconds that are skipped at the start of the asset. */
	readonly offset?: number;
}

export interface AudioClip extends Clip {
	/** Default: the SoundId of the track's target Sound. */
	readonly soundId?: string;
	readonly volume?: number;
	readonly looped?: boolean;
}

export interface AnimationClipKey extends Clip {
	readonly animationId: string;
	readonly speed?: number;
	readonly looped?: boolean;
	readonly fadeIn?: number;
	readonly fadeOut?: number;
}

export interface CaptionKey extends Key {
	readonly duration: number;
	readonly text: string;
}

export interface BurstKey extends Key {
	readonly count: number;
}

export interface EventKey extends Key {
	readonly name: string;
	/** Any value that JSON can encode. */
	readonly data?: unknown;
	/** Whether the event is skipped if a join or seek has passed it by more than a second. */
	readonly skippable?: boolean;
}

interface BaseTrack<Kind extends string, KeyType extends Key> {
	readonly kind: Kind;
	/** Letters and digits, unique in its timeline. */
	readonly id: string;
	/** The name that the editor displays. Default: derived from the target or the kind. */
	readonly name?: string;
	readonly muted?: boolean;
	/** Whether the server plays the track instead of the clients. */
	readonly server?: boolean;
	readonly target?: TrackTarget;
	/** Sorted by time. */
	readonly keys: readonly KeyType[];
}

/**
 * The layout of the set that a track's keys assume, from which the player derives how the parent Model has moved. CFrames
 * and vectors are in their stored form.
 */
export interface RestPose {
	/** The CFrame and size of the track's part. For a Model, its pivot and its scale. */
	readonly cframe: readonly number[];
	readonly size: readonly number[];
	/** The parent Model's pivot and scale. */
	readonly pivot?: readonly number[];
	readonly scale?: number;
	/** The CFrames of up to two other parts of the parent Model. */
	readonly siblings?: ReadonlyArray<readonly number[]>;
}

export interface PropertyTrack extends BaseTrack<"Property", PropertyKey> {
	readonly target: TrackTarget;
	readonly property: string;
	/** For the camera's CFrame: if true, the player can move while the track controls the camera. */
	readonly keepsControls?: boolean;
	/** If nil, the keys do not follow the parent Model when it is moved or scaled in the set. */
	readonly rest?: RestPose;
}

/** The optional target is a part or an attachment that emits the sound, or a Sound to use as a template. */
export type AudioTrack = BaseTrack<"Audio", AudioClip>;

export interface AnimationClipTrack extends BaseTrack<"Animation", AnimationClipKey> {
	readonly target: TrackTarget;
}

export type CaptionsTrack = BaseTrack<"Captions", CaptionKey>;

/** The target is a ParticleEmitter, or an ancestor of ParticleEmitters. */
export interface BurstTrack extends BaseTrack<"Bursts", BurstKey> {
	readonly target: TrackTarget;
}

export type EventTrack = BaseTrack<"Events", EventKey>;

export type Track = PropertyTrack | AudioTrack | AnimationClipTrack | CaptionsTrack | BurstTrack | EventTrack;

/** The editor's beat grid. */
export interface TimelineSettings {
	/** Beats per minute. */
	readonly tempo?: number;
	readonly firstBeat?: number;
	readonly beatsPerBar?: number;
}

/** Stored data that cannot be decoded. It is never played and never overwritten. */
export interface TimelineReadError {
	readonly instance: Instance;
	readonly isNewer: boolean;
	/** Names the instance, the cause and the fix. */
	readonly message: string;
}

export interface Timeline {
	/** A track whose text has not changed is the same table in each read. */
	readonly tracks: readonly Track[];
	readonly settings: TimelineSettings;
	readonly readErrors: readonly TimelineReadError[];
}
