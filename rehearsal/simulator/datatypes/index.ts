import { cframeLibrary } from "./cframe";
import { colorLibraries } from "./colors";
import { curveKeyLibraries } from "./curve-keys";
import { getPrimitiveTypeName, getTypeName } from "./define";
import { Enums } from "./enums";
import { geometryLibraries } from "./geometry";
import { layoutLibraries } from "./layout";
import { physicalPropertiesLibrary } from "./physical-properties";
import { queryParamsLibraries } from "./query-params";
import { recordLibraries } from "./records";
import { sequenceLibraries } from "./sequences";
import { sharedTableLibrary } from "./shared-table";
import { createTweenInfo } from "./tween-info";
import { vectorLibraries } from "./vectors";

/** The globals that are identical on every server and client, and in scenarios. */
export const DATATYPE_GLOBALS: Record<string, unknown> = {
	...vectorLibraries,
	...colorLibraries,
	...layoutLibraries,
	...sequenceLibraries,
	...geometryLibraries,
	...recordLibraries,
	...curveKeyLibraries,
	...queryParamsLibraries,
	PhysicalProperties: physicalPropertiesLibrary,
	SharedTable: sharedTableLibrary,
	CFrame: cframeLibrary,
	TweenInfo: { new: createTweenInfo },
	Enum: Enums,
	type: getPrimitiveTypeName,
	typeof: getTypeName,
};
