// The globals of the scripts in one world, except `script` and `require`.
import { DATATYPE_GLOBALS } from "../datatypes";
import { colorLibraries, getBrickColor, getPaletteColor } from "../datatypes/colors";
import { createDateTimeLibrary } from "../datatypes/date-time";
import { forkRandom, createEngineRandom } from "../datatypes/random";
import { createUserSettings } from "../classes/interface/user-settings";
import { throwError, throwNotSimulated } from "../host/errors";
import { PackedValues, withPackedArgs } from "../host/varargs";
import { toInstance } from "../instances/proxy";
import type { World } from "../object-model";
import { createClockLeadGetter, createIncreasingClock } from "./busy-waits";
import { BUILTINS, Globals } from "./compile";
import { createInstanceLibrary } from "./instance-library";
import { callLibraryFunction, checkArgument, throwAtCaller } from "./library-arguments";
import { LIBRARY_GLOBALS, MATH_POLYFILLS } from "./libraries";
import { STACK_GLOBALS } from "./script-stack";
import { createThreadGlobals } from "./task-library";
import { addUnsupportedGlobals } from "./unsupported-globals";

function joinValues(values: PackedValues): string {
	const strings: string[] = [];
	for (const index of $range(1, values.n)) strings.push(tostring(values[index]));
	return strings.join(" ");
}

function createTimeGlobals(world: World): Globals {
	const getUptime = (): number => world.getUptime();
	const getClockLead = world.getState(createClockLeadGetter);
	// The device clock can be set to any time. GetServerTimeNow does not depend on it.
	const getDeviceTime = (): number => world.getTime() + world.device.clockError + getClockLead();
	const clockBase = math.abs(world.device.clockError);
	return {
		tick: getDeviceTime,
		time: getUptime,
		elapsedTime: getUptime,
		ElapsedTime: getUptime,
		DateTime: createDateTimeLibrary(getDeviceTime),
		os: table.freeze({
			clock: createIncreasingClock(() => world.getUptime() + clockBase + getClockLead()),
			difftime: os.difftime,
			time: (date?: DateTable) =>
				date === undefined ? math.floor(getDeviceTime()) : callLibraryFunction(os.time, date),
			// Every simulated machine uses UTC, so that a rehearsal's output does not depend on the host's time zone.
			date: withPackedArgs((args) => {
				const format = args[1] === undefined ? "%c" : checkArgument(args, 1, "string", "date");
				const timestamp = args[2] === undefined ? getDeviceTime() : checkArgument(args, 2, "number", "date");
				return callLibraryFunction(os.date, format.gsub("^!?", "!", 1)[0], math.floor(timestamp));
			}),
		}),
	};
}

function createRandomGlobals(world: World): Globals {
	const unseeded = forkRandom(world.random);
	let seeded: Random | undefined;
	const getGenerator = (): Random => seeded ?? world.tracer?.getSharedRandom() ?? unseeded;
	const createUnseededRandom = (): Random => world.tracer?.createRandom() ?? forkRandom(world.random);
	const getRandomBrickColor = (): BrickColor => getPaletteColor(getGenerator().NextInteger(0, 127));
	return {
		Random: { new: (seed?: number) => (seed === undefined ? createUnseededRandom() : createEngineRandom(seed)) },
		BrickColor: {
			...colorLibraries.BrickColor,
			new: getBrickColor,
			random: getRandomBrickColor,
			Random: getRandomBrickColor,
		},
		math: table.freeze({
			...MATH_POLYFILLS,
			...(BUILTINS.math as object),
			random: withPackedArgs((args) => {
				if (args.n === 0) return getGenerator().NextNumber();
				if (args.n > 2) throwAtCaller("wrong number of arguments");
				const first = args.n === 1 ? 1 : math.modf(checkArgument(args, 1, "number", "random"))[0];
				const [last] = math.modf(checkArgument(args, args.n, "number", "random"));
				if (first > last) throwAtCaller(`invalid argument #${args.n} to 'random' (interval is empty)`);
				return getGenerator().NextInteger(first, last);
			}),
			randomseed: (seed: number) => {
				seeded = createEngineRandom(seed);
			},
		}),
	};
}

export function createWorldGlobals(world: World): Globals {
	const root = toInstance(world.root);
	const workspace = toInstance(world.getService("Workspace"));
	const getStats = (): Instance => toInstance(world.getService("Stats"));
	return addUnsupportedGlobals({
		...DATATYPE_GLOBALS,
		...LIBRARY_GLOBALS,
		...STACK_GLOBALS,
		...createThreadGlobals(world),
		...createTimeGlobals(world),
		...createRandomGlobals(world),
		game: root,
		Game: root,
		workspace,
		Workspace: workspace,
		Instance: createInstanceLibrary(world),
		print: withPackedArgs((values) => world.log("print", joinValues(values))),
		warn: withPackedArgs((values) => {
			const message = joinValues(values);
			world.context.problems.recordWarning(world, message);
			world.log("warning", message);
		}),
		stats: getStats,
		Stats: getStats,
		loadstring: () =>
			world.side === "server" &&
			world.getService("ServerScriptService").savedProperties.get("LoadStringEnabled") === true
				? throwNotSimulated("loadstring()")
				: throwError("loadstring() is not available"),
		UserSettings: () => world.getState(createUserSettings),
	});
}
