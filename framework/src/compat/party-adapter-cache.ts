// Shared by the PartyService and PartySystem adapters.
import { Parties, Party } from "../features/parties";
import { deferDetached } from "../core/spawn-detached";

/** Returns a function that maps each party to one adapter object, which is cached while the party is on this server. */
export function createPartyAdapterCache<Adapter extends object>(
	createAdapter: (party: Party) => Adapter,
): (party: Party) => Adapter {
	const adaptersByParty = new Map<Party, Adapter>();
	let isWatching = false;
	const scheduleEviction = (party: Party): void => deferDetached(() => adaptersByParty.delete(party));
	return (party) => {
		if (!isWatching) Parties.onDisbanded.Connect(scheduleEviction);
		isWatching = true;
		if (!adaptersByParty.has(party)) adaptersByParty.set(party, createAdapter(party));
		if (party.isDisbanded()) scheduleEviction(party);
		return adaptersByParty.get(party)!;
	};
}
