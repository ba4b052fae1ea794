import "../../../rehearsal/simulator/api/universe";

import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { behavioursByClass } from "../../../rehearsal/simulator/instances/behaviour";
import { SWITCH_VALUES } from "../../../rehearsal/simulator/runtime/settings";
import { expectDeepEqual } from "../../support/assertions";
import { listDocPages } from "../../support/pages";

export = () => {
	const readPage = (page: string) => fs.readFile(`${host.root}/${page}`);

	it("links only to files and headings that exist", () => {
		const brokenLinks: string[] = [];
		for (const page of listDocPages()) {
			for (const [link] of readPage(page).gmatch("%]%(([^)]+)%)")) {
				const [file, heading] = (link as string).split("#");
				if (file.find("://", 1, true)[0] !== undefined) continue;
				const target = file === "" ? page : page.gsub("[^/]*$", "", 1)[0] + file;
				const hasHeading = () =>
					readPage(target)
						.lower()
						.gsub("[^%w\n# -]", "")[0]
						.gsub(" ", "-")[0]
						.find(`#-${heading}\n`, 1, true)[0] !== undefined;
				if (!fs.isFile(`${host.root}/${target}`) || (heading !== undefined && !hasHeading()))
					brokenLinks.push(`${page}: ${link}`);
			}
		}
		expectDeepEqual(brokenLinks, []);
	});

	it("lists every page in the manual's index", () => {
		const index = readPage("docs/README.md");
		const pages = listDocPages().mapFiltered((page) => page.match("^docs/(%a+/[^/]+)$")[0] as string | undefined);
		expect(pages.size() > 30).to.equal(true);
		expectDeepEqual(
			pages.filter((page) => index.find(`(${page})`, 1, true)[0] === undefined),
			[],
		);
	});

	it("lists every inert method and every switch of the simulator", () => {
		const page = readPage("docs/reference/simulator.md");
		const names: string[] = [];
		for (const [, list] of behavioursByClass)
			for (const { inert = [] } of list) for (const name of inert) names.push(name);
		for (const [name] of pairs(SWITCH_VALUES)) names.push(name);
		expectDeepEqual(
			names.filter((name) => page.find(`\`${name}\``, 1, true)[0] === undefined),
			[],
		);
	});
};
