// Type declarations for the parts of Lune's standard library that the simulator uses.
import { isValidUtf8 } from "./text";

/** An instance or datatype of @lune/roblox. Reading an unknown member can throw. */
export type LuneValue = Record<string, unknown>;

export interface LuneInstance {
	Name: string;
	ClassName: string;
	Parent: LuneInstance | undefined;
	GetChildren(): LuneInstance[];
	GetDebugId(): string;
	GetAttributes(): Map<string, unknown>;
	SetAttribute(name: string, value: unknown): void;
	GetTags(): string[];
	AddTag(tag: string): void;
	GetMaterialColor(material: unknown): unknown;
}

export interface DatabaseProperty {
	Datatype: string;
	Scriptability: "None" | "Custom" | "Read" | "ReadWrite" | "Write";
	Tags: string[];
}

export interface DatabaseClass {
	Superclass?: string;
	Properties: Map<string, DatabaseProperty>;
	Tags: string[];
}

interface Database {
	GetClassNames(): string[];
	GetEnumNames(): string[];
	GetClass(name: string): DatabaseClass | undefined;
	GetEnum(name: string): { Items: Map<string, number> } | undefined;
}

interface RobloxLibrary {
	deserializePlace: (contents: string) => LuneInstance;
	deserializeModel: (contents: string) => LuneInstance[];
	serializePlace: (place: LuneInstance, asXml?: boolean) => string;
	serializeModel: (roots: LuneInstance[]) => string;
	getReflectionDatabase: () => Database;
	Instance: Record<"new", (className: string) => LuneInstance>;
	Enum: Record<string, Record<string, unknown>>;
	BrickColor: Record<"new" | "palette", (key: number) => LuneValue>;
	Font: { fromEnum: (font: unknown) => unknown };
	PhysicalProperties: Record<"new", (material: unknown) => unknown>;
}

interface FsLibrary {
	readFile: (path: string) => string;
	writeFile: (path: string, contents: string) => void;
	writeDir: (path: string) => void;
	removeFile: (path: string) => void;
	readDir: (path: string) => string[];
	isFile: (path: string) => boolean;
	isDir: (path: string) => boolean;
}

interface LuauLibrary {
	compile: (source: string, options: { optimizationLevel: number; debugLevel: number }) => string;
	load: (source: string, options: { debugName: string; environment?: object }) => Callback;
}

interface ChildProcess {
	stdin: { write(bytes: string): void };
	stdout: { readToEnd(): string };
	stderr: { readToEnd(): string };
	status(): { code: number };
}

interface ProcessLibrary {
	env: Record<string, string | undefined>;
	exit: (code: number) => never;
	create: (program: string, args: string[], options?: { cwd?: string; env?: Record<string, string> }) => ChildProcess;
	/** It deadlocks if the output exceeds the pipe's buffer. */
	exec: (
		program: string,
		args: string[],
		options?: { cwd?: string; env?: Record<string, string> },
	) => { code: number; stdout: string; stderr: string };
}

interface SerdeLibrary {
	decode: (format: "json", text: string) => unknown;
	compress: (format: "zlib" | "gzip", bytes: string, level: number) => string;
}

interface Host {
	/** The root directory of the checkout. */
	root: string;
	args: string[];
	/** Loads a compiled module by its path in the checkout. */
	load: (path: string) => unknown;
}

function requireLibrary<T>(name: string): T {
	return require(`@lune/${name}` as unknown as ModuleScript) as T;
}

export const roblox = requireLibrary<RobloxLibrary>("roblox");
export const fs = requireLibrary<FsLibrary>("fs");
export const luau = requireLibrary<LuauLibrary>("luau");
export const process = requireLibrary<ProcessLibrary>("process");
export const stdio = requireLibrary<{ ewrite: (text: string) => void }>("stdio");
export const serde = requireLibrary<SerdeLibrary>("serde");
export const host = (_G as { host: Host }).host;

const luneDatabase = roblox.getReflectionDatabase();
/** Lune's own lookups throw if a name is not UTF-8. */
export const database: Database = {
	GetClassNames() {
		return luneDatabase.GetClassNames();
	},
	GetEnumNames() {
		return luneDatabase.GetEnumNames();
	},
	GetClass(name) {
		return isValidUtf8(name) ? luneDatabase.GetClass(name) : undefined;
	},
	GetEnum(name) {
		return isValidUtf8(name) ? luneDatabase.GetEnum(name) : undefined;
	},
};
