import { expectDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

export = () => {
	it("applies the stub of a superclass's method to its subclasses, in one universe only", () => {
		const [stubbedPlace, otherPlace] = [new TestPlace(), new TestPlace()];
		stubbedPlace.universe.stubMethod("BasePart.GetMass", () => -1);
		const source = 'return { Instance.new("Seat"):GetMass() == -1, Instance.new("MeshPart"):GetMass() == -1 }';
		expectDeepEqual(stubbedPlace.server.get(source), [true, true]);
		expectDeepEqual(otherPlace.server.get(source), [false, false]);
	});
};
