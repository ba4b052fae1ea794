// The user-controlled camera. Both panes share it, so that they can be compared.
import { type Box3, PerspectiveCamera, Sphere, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const FIELD_OF_VIEW = 60;
/** The initial distance to the orbit target. */
const PIVOT_DISTANCE_STUDS = 30;
const MIN_FOCUS_RADIUS_STUDS = 8;
const MOVEMENT_BY_KEY: Record<string, Vector3 | undefined> = {
	w: new Vector3(0, 0, -3),
	s: new Vector3(0, 0, 3),
	a: new Vector3(-3, 0, 0),
	d: new Vector3(3, 0, 0),
};

export class FreeCamera {
	readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
	private readonly controls = new OrbitControls(this.camera);
	private isActive = false;

	constructor(
		private readonly inputElement: HTMLElement,
		onMoved: () => void,
	) {
		this.controls.addEventListener("change", onMoved);
		addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey, target }) => {
			const movement = MOVEMENT_BY_KEY[key.toLowerCase()]?.clone().applyQuaternion(this.camera.quaternion);
			if (movement === undefined || !this.isActive || ctrlKey || metaKey || altKey) return;
			if (target instanceof HTMLSelectElement) return;
			this.setPose(this.camera.position.add(movement), this.controls.target.add(movement));
		});
	}

	/** Starts at the position of `view`. Drag and wheel events are captured only while the camera is active. */
	activate(view: PerspectiveCamera): void {
		if (this.isActive) return;
		this.isActive = true;
		this.controls.connect(this.inputElement);
		this.setPose(view.position, view.localToWorld(new Vector3(0, 0, -PIVOT_DISTANCE_STUDS)));
	}

	deactivate(): void {
		if (this.isActive) this.controls.disconnect();
		this.isActive = false;
	}

	/** Looks at `bounds` from the player's side, where an occlusion is least likely. */
	focusOn(bounds: Box3, playerPosition: Vector3): void {
		const { center, radius } = bounds.getBoundingSphere(new Sphere());
		const direction = playerPosition.clone().sub(center).setY(0);
		if (direction.lengthSq() < 1) direction.set(0, 0, 1);
		direction.normalize().setY(0.3);
		this.setPose(direction.setLength(3 * Math.max(radius, MIN_FOCUS_RADIUS_STUDS)).add(center), center);
	}

	private setPose(position: Vector3, target: Vector3): void {
		this.camera.position.copy(position);
		this.controls.target.copy(target);
		this.controls.update();
	}
}
