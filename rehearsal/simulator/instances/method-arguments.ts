// Converts the arguments of an engine method to the types of its documented signature, as recorded in Studio.
import { getTypeName } from "../datatypes/define";
import { toEnumItem } from "../datatypes/enums";
import { fromLune } from "../datatypes/from-lune";
import { throwError } from "../host/errors";
import { PackedValues, unpackAll, withFastPath, withMappedFirstArg, withPackedRest } from "../host/varargs";
import type { ClassInfo, Node } from "../object-model";
import { engineReference, getDeclaredMembers, MemberReference } from "./engine-reference";
import { getEngineTypeName, toEngineTypeName } from "./engine-types";

/** Converts an argument that is not nil. Returns nil if the engine cannot. */
type Converter = (value: defined) => unknown;

interface Parameter {
	typeName: string;
	/** Values with this result of `type` need no conversion. */
	primitiveType?: string;
	convert?: Converter;
	isRequired: boolean;
	/** An explicit nil is a valid instance, but omitting the argument is not. */
	isInstance: boolean;
}

const PRIMITIVE_TYPES: Record<string, string | undefined> = {
	boolean: "boolean",
	double: "number",
	float: "number",
	Function: "function",
	string: "string",
};

const ALL_PRIMITIVE_TYPES = new Set(
	"nil boolean number string table function thread userdata vector buffer".split(" "),
);

/** Converts any value, as the engine does for a string parameter. */
function toEngineString(value: unknown): string {
	const typeName = getTypeName(value);
	if (typeName === "Instance") return typeName;
	return typeName === "table" && next(value as object)[0] === undefined ? "{}" : tostring(value);
}

/** For a method without a declared signature, whose arguments `bindMethod` does not convert. */
export function checkStringArgument(value: unknown, position = 1): string {
	if (typeIs(value, "string")) return value;
	return value === undefined ? throwError(`Argument ${position} missing or nil`) : toEngineString(value);
}

function toNumber(value: defined): number | undefined {
	return typeIs(value, "boolean") ? (value ? 1 : 0) : tonumber(value);
}

function toInteger(value: defined): number | undefined {
	const number = toNumber(value);
	return number === undefined ? undefined : math.round(number);
}

const toTable: Converter = (value) => (getTypeName(value) === "table" ? value : undefined);

const CONVERTERS: Record<string, Converter | undefined> = {
	Array: toTable,
	boolean: (value) => (typeIs(value, "number") ? value !== 0 : undefined),
	Dictionary: toTable,
	double: toNumber,
	float: toNumber,
	Function: () => undefined,
	int: toInteger,
	int64: toInteger,
	string: toEngineString,
	User: toInteger,
};

/** The datatypes for which the engine accepts no other type. */
const EXACT_DATATYPES = new Set(
	"CFrame Color3 OverlapParams Ray RaycastParams Region3 TweenInfo UDim2 Vector2 Vector3".split(" "),
);

function findConverter(typeName: string): Converter | undefined {
	if (engineReference.enums.has(typeName)) return (value) => toEnumItem(typeName, fromLune(value));
	if (EXACT_DATATYPES.has(typeName))
		return (value) => (getTypeName(value) === typeName ? fromLune(value) : undefined);
	if (!engineReference.classes.has(typeName)) return CONVERTERS[typeName];
	return (value) => (getTypeName(value) === "Instance" ? value : throwError("Unable to cast value to Object"));
}

function parseParameters(className: string, declaredTypes: string[]): Parameter[] {
	let isRequired = true;
	return declaredTypes.map((declaredType) => {
		const [baseType, optionalMarkCount] = declaredType.gsub("%?$", "");
		const typeName = baseType.find("->", 1, true)[0] === undefined ? baseType : "Function";
		const convert = findConverter(typeName);
		// The guides give a MemoryStore expiration a default, which the reference lacks.
		const isExpiration = typeName === "int64" && className.find("^MemoryStore")[0] !== undefined;
		isRequired &&= optionalMarkCount === 0 && !isExpiration;
		return {
			typeName,
			primitiveType: PRIMITIVE_TYPES[typeName],
			convert,
			isRequired: isRequired && convert !== undefined,
			isInstance: engineReference.classes.has(typeName),
		};
	});
}

function convertArgument(args: PackedValues, position: number, parameter: Parameter): void {
	const value = args[position] as defined | undefined;
	if (value === undefined) {
		if (parameter.isRequired && (!parameter.isInstance || position > args.n))
			throwError(`Argument ${position} missing or nil`);
	} else if (parameter.convert !== undefined) {
		args[position] =
			parameter.convert(value) ??
			throwError(`Unable to cast ${getEngineTypeName(value)} to ${toEngineTypeName(parameter.typeName)}`);
	}
}

/** Returns the results of `type` for which `convertArgument` neither changes nor rejects an argument. */
function getUnconvertedTypes(parameter: Parameter | undefined): ReadonlySet<string> {
	if (parameter?.convert === undefined) return ALL_PRIMITIVE_TYPES;
	const typeNames = new Set<string>(parameter.isRequired ? [] : ["nil"]);
	return parameter.primitiveType === undefined ? typeNames : typeNames.add(parameter.primitiveType);
}

/** Returns the declaration of the method in the class or its nearest superclass. */
function findDeclaration({ name }: ClassInfo, methodName: string): MemberReference | undefined {
	let className: string | undefined = name;
	while (className !== undefined && !getDeclaredMembers(className).has(methodName))
		className = engineReference.classes.get(className)?.superclass;
	return className === undefined ? undefined : getDeclaredMembers(className).get(methodName);
}

/** Returns the function that scripts call. `getReceiver` converts its first argument to the node that `method` takes. */
export function bindMethod(
	classInfo: ClassInfo,
	methodName: string,
	method: Callback,
	getReceiver: (value: unknown) => Node,
): Callback {
	const {
		parameters: declaredTypes = [],
		isVoid = false,
		read: restriction,
	} = findDeclaration(classInfo, methodName) ?? {};
	const parameters = parseParameters(classInfo.name, declaredTypes);
	if (!isVoid && parameters.every(({ convert }) => convert === undefined))
		return withMappedFirstArg(getReceiver, method);
	const call = method as (node: Node, args: unknown) => unknown;
	const convertAndCall = withPackedRest((receiver, args) => {
		const node = getReceiver(receiver);
		// `method` rejects a game script, and the engine does that before it reads the arguments.
		if (restriction !== undefined && !node.world.isEditor) return call(node, undefined);
		let position = 0;
		for (const parameter of parameters) {
			position++;
			if (type(args[position]) !== parameter.primitiveType) convertArgument(args, position, parameter);
		}
		if (!isVoid) return call(node, unpackAll(args));
		call(node, unpackAll(args));
	});
	if (parameters.size() > 3 || restriction !== undefined) return convertAndCall;
	const [first, second, third] = [0, 1, 2].map((index) => getUnconvertedTypes(parameters[index]));
	return withFastPath(getReceiver, method, convertAndCall, isVoid, first, second, third);
}
