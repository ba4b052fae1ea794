// A number that approaches its goal on a spring. It drives a binding, so the animation causes no render.
import { SingleMotor, Spring } from "@rbxts/flipper";
import Roact from "@rbxts/roact";

export class SpringValue {
	readonly binding: Roact.Binding<number>;
	private readonly motor = new SingleMotor(0);

	constructor() {
		const [binding, setValue] = Roact.createBinding(0);
		this.binding = binding;
		this.motor.onStep(setValue);
	}

	setGoal(goal: number): void {
		this.motor.setGoal(new Spring(goal, { frequency: 6 }));
	}

	stop(): void {
		this.motor.stop();
	}
}
