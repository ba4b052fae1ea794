import type { SingleMotor } from "@rbxts/flipper";
import Roact from "@rbxts/roact";

/** Returns a binding that follows `motor`, so that its animation causes no re-render. */
export function bindMotor(motor: SingleMotor): Roact.Binding<number> {
	const [binding, setValue] = Roact.createBinding(motor.getValue());
	motor.onStep(setValue);
	return binding;
}
