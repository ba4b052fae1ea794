// A hub and an arena whose servers run Parties and log its events.
import { TravelPlace, TravelSetup } from "./travel";

/** `_G.formatParty(party)` lists the members in order, with `*` after the leader, and members in transit in parentheses. */
const LOG_EVENTS = `function _G.formatParty(party)
		if not party then return "none" end
		local words = {}
		for _, member in party:getMembers() do
			local word = member.userId .. (if party:isLeader(member.userId) then "*" else "")
			table.insert(words, if member.player then word else "(" .. word .. ")")
		end
		return table.concat(words, " ")
	end
	for name, signal in Parties do
		if name:sub(1, 2) ~= "on" or name == "onChanged" or name == "onPlayerReady" then continue end
		signal:Connect(function(_, ...)
			local words = { name }
			for _, value in { ... } do
				table.insert(words, tostring(if typeof(value) == "Instance" then value.UserId elseif type(value) == "table" then value.userId else value))
			end
			log(table.concat(words, " "))
		end)
	end`;

export class PartyPlace extends TravelPlace {
	constructor(settings = "", setup: TravelSetup = {}) {
		super({ ...setup, boot: `${LOG_EVENTS} Parties.start({ ${settings} })` });
	}

	/** Creates a party of these users on the hub, with the first as its leader, and returns its id. */
	createParty(...userIds: number[]): string {
		const source = `local ids = ...
			local party = Parties.create(getPlayer(ids[1]), { maxSize = math.max(4, #ids) }).party
			for index = 2, #ids do assert(party:add(getPlayer(ids[index])).ok) end
			return party.id`;
		const id = this.server.get<string>(source, userIds);
		this.server.takeLog();
		return id;
	}

	/** Calls methods on a user's party, and returns "ok" or the failure reason for each. */
	callMethods(userId: number, calls: string[], probe = this.server): string[] {
		const expressions = calls.map((call) => `getReason(party:${call})`).join(", ");
		return this.runUntilDone(`local party = Parties.getPartyOf(${userId}) return { ${expressions} }`, probe);
	}

	formatParty(userId: number, probe = this.server): string {
		return probe.get(`return _G.formatParty(Parties.getPartyOf(${userId}))`);
	}
}
