// Guards on a placeholder id that skip start-up code, and misspellings near a placeholder.
import type { Problems } from "../../../rehearsal/simulator/problems/types";
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { getLocations, runScripts, UNSUPPORTED_CALL } from "../../support/script-problems";

const START_SOURCE = "local HUB, ARENA = 55, 66 local function begin() end\n";
const REQUEST_SOURCE = `local ok, body = pcall(function() return game.HttpService:GetAsync("https://localhost") end)\n`;
const PRODUCT_SOURCE = "local item = game.MarketplaceService:GetProductInfo(5)\n";
const STORE_SOURCE = `local store = game:GetService("DataStoreService"):GetDataStore("Main")\n`;
const PLACES_MODULE =
	"local Places = {}\nPlaces.isHub = game.PlaceId == 55\nfunction Places.isArena()\n\treturn game.PlaceId == 66\nend\nreturn Places";

function listInterruptions({ lacks }: Problems): string[] {
	const locations: string[] = [];
	for (const feature of lacks) for (const location of getLocations(feature.interruptions)) locations.push(location);
	return locations.sort();
}

/** Runs each source after START_SOURCE, in scripts that are named A, B and so on. */
function runGuards(sources: string[]): Problems {
	const server: Record<string, string> = {};
	sources.forEach((source, index) => (server[string.char(65 + index)] = `${START_SOURCE}${source}`));
	return runScripts({ server, modules: { Places: PLACES_MODULE } });
}

export = () => {
	describe("a guard on a placeholder id", () => {
		it("is an interruption if start-up code runs for no other id", () => {
			const problems = runGuards([
				"if game.PlaceId == ARENA then\n\tbegin()\nelseif game.PlaceId == 77 then\n\tbegin()\nelse\n\tprint('unknown')\nend",
				"local function boot()\n\tif game.GameId ~= 55 then\n\t\treturn\n\tend\n\tbegin()\nend\ntask.spawn(boot)",
				"local starters = { [55] = begin }\nlocal starter = starters[game.PlaceId]\nif starter then starter() end",
				"local id = game.PlaceId\nif id == 55 or game:GetService('RunService'):IsStudio() then\n\tbegin()\nend",
				"local Places = require(game.ReplicatedStorage.Places)\nif Places.isHub or Places.isArena() then\n\tbegin()\nend",
				"if\n\tgame.PlaceId ~= HUB\n\tand game.PlaceId ~= ARENA\nthen\n\tprint('unknown')\nelse\n\tbegin()\nend",
				"local function isKnown(id) return id > 50 end\nif not isKnown(game.PlaceId) then return end\nbegin()",
			]);
			expectDeepEqual(
				[problems.errors, listInterruptions(problems)],
				[[], ["A:2", "B:3", "C:4", "D:3", "E:3", "F:2", "G:3"]],
			);
		});

		it("is no interruption if it passes, has a fallback, or does not run at start-up", () => {
			const problems = runGuards([
				"if game.PlaceId == HUB then\n\tbegin()\nelse\n\tbegin()\nend",
				"if game.PlaceId == HUB then\n\tbegin()\n\treturn\nend\nbegin()",
				"if game.PlaceId == 0 then\n\tbegin()\nend",
				"if game.PlaceId == HUB or not game:GetService('RunService'):IsStudio() then\n\tbegin()\nend",
				"local speed = 1\nif game.PlaceId == HUB then\n\tspeed = 2\nend",
				"workspace.ChildRemoved:Connect(function()\n\tif game.PlaceId ~= HUB then return end\n\tbegin()\nend)",
				"local function main(message)\n\tif message.id ~= game.PlaceId then return end\n\tbegin()\nend\nmain({ id = game.PlaceId })",
			]);
			expectDeepEqual([problems.errors, problems.lacks], [[], []]);
		});

		it("explains a client's lookup of what a PlayerAdded handler would have created", () => {
			const serverSource =
				"game.Players.PlayerAdded:Connect(function(player)\n\tif game.PlaceId ~= 55 then return end\n\tInstance.new('Folder', player).Name = 'Wallet'\nend)";
			const problems = runScripts(
				{ server: { A: serverSource }, client: { B: "print(game.Players.LocalPlayer.Wallet)" } },
				1,
			);
			expectDeepEqual([problems.errors, listInterruptions(problems)], [[], ["A:2", "B:1"]]);
		});
	});

	describe("an error near a placeholder", () => {
		it("is the place's if a global, a string method or a field is misspelled", () => {
			const server = {
				A: `${REQUEST_SOURCE}if not ok then\n\tpritn("offline")\nend`,
				B: `${REQUEST_SOURCE}print(body:lowr())`,
				C: `${PRODUCT_SOURCE}print(item.Name .. item.Cost)`,
				D: `${STORE_SOURCE}local rules = store:GetAsync("Rules") or { rounds = 3 }\nprint(rules.ronuds * 2)`,
				E: `${STORE_SOURCE}local DEFAULTS = {\n\tlives = 3,\n}\nlocal rules = store:GetAsync("Rules") or DEFAULTS\nprint(rules.livs * 2)`,
			};
			expectDeepEqual(getLocations(runScripts({ server }, 0.5).errors).sort(), [
				"A:3",
				"B:2",
				"C:2",
				"D:3",
				"E:6",
			]);
		});

		it("is not the place's if the real value could have the member", () => {
			const server = {
				A: `local ok, cells = pcall(function() return ${UNSUPPORTED_CALL} end)\ncells:Clear()`,
				B: `${PRODUCT_SOURCE}print(item.Sales + 1)`,
				C: `${STORE_SOURCE}local rules = store:GetAsync("Rules") or { rounds = 3 }\nprint(rules.season + 1)`,
				D: `local callback\npcall(function()\n\tcallback = ${UNSUPPORTED_CALL}\nend)\nprint(callback())`,
			};
			expectDeepEqual(getLocations(runScripts({ server }, 0.5).errors), []);
		});
	});

	it("advises a stub of the HTTP method that the script called", () => {
		expectContains(runScripts({ server: { A: REQUEST_SOURCE } }).lacks[0].advice, '"HttpService.GetAsync"');
	});
};
