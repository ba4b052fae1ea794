// Runs the plugin's command-line scripts as a user does.
import { fs, host, process } from "../../../rehearsal/simulator/host/lune";
import { expectContains } from "../../support/assertions";
import { writeScratchFile } from "../../support/place-builder";
import { PLUGIN_PATH } from "../../support/studio";

export = () => {
	const runScript = (name: string, ...args: string[]) =>
		process.exec(host.args[1], [`scripts/${name}.ts`, ...args], {
			cwd: host.root,
		});

	it("creates the target directory, and installs the built plugin into it", () => {
		const pluginsDirectory = `${writeScratchFile(".txt", "")} Plugins`;
		const { code, stdout } = runScript("install-plugin", pluginsDirectory);
		expect(code).to.equal(0);
		expectContains(stdout, "Installed");
		expect(
			fs.readFile(`${pluginsDirectory}/SceneManager.rbxm`) === fs.readFile(`${host.root}/${PLUGIN_PATH}`),
		).to.equal(true);
		expectContains(runScript("install-plugin", "--help").stderr, "Usage");
	});

	it("runs the scenario in docs/guides/studio-plugin.md", () => {
		const [source] = fs
			.readFile(`${host.root}/docs/guides/studio-plugin.md`)
			.match("```lua scenario\n(return function.-)```");
		const { code, stdout, stderr } = runScript("rehearse", writeScratchFile(".luau", source as string));
		expect(`${code} ${stdout}${stderr}`).to.equal("0 ");
	});
};
