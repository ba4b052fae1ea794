// Classifies a script by its full name, which is all that a stack frame contains.
import { containsSubstring } from "../formatting";

/** The published install locations: the model's, a Packages folder's, and the package name in Wally and npm. */
const INSTALL_PATTERNS = ["ReplicatedStorage%.Showrunner(%..*)", "Packages%.Showrunner(%..*)", "%.showrunner(%..*)"];
/** Path segments of third-party packages and of the roblox-ts runtime. */
const LIBRARY_PATH_SEGMENTS = [".node_modules.", "include.RuntimeLib", "include.Promise", ".DevModulePackages."];

export function isLibraryScript(fullName: string): boolean {
	return LIBRARY_PATH_SEGMENTS.some((segment) => containsSubstring(fullName, segment));
}

/** Returns whether the script is part of Showrunner, excluding the libraries that are bundled with it. */
function isShowrunnerScript(fullName: string): boolean {
	return INSTALL_PATTERNS.some((pattern) => {
		const [pathInPackage] = fullName.match(pattern);
		return pathInPackage !== undefined && !isLibraryScript(pathInPackage as string);
	});
}

/** Returns whether the script is part of Roblox's EventSequencer module. */
export function isEventSequencerScript(fullName: string): boolean {
	return containsSubstring(fullName, ".EventSequencer") && !isShowrunnerScript(fullName);
}

/** Returns whether the script is part of Showrunner or of Roblox's EventSequencer. */
export function isFrameworkScript(fullName: string): boolean {
	return isShowrunnerScript(fullName) || isEventSequencerScript(fullName);
}

export function isSceneScript(fullName: string, sceneName: string): boolean {
	return containsSubstring(fullName, `.${sceneName}.`) && !isShowrunnerScript(fullName);
}
