import { process } from "../../rehearsal/simulator/host/lune";

export function getEnvironmentVariable(name: string): string | undefined {
	return (process as unknown as { env: Record<string, string | undefined> }).env[name];
}
