// The card at the top: the countdown, the queue, the notices and the score.
import Roact from "@rbxts/roact";
import type { MatchQueueStatus } from "@rbxts/showrunner";

import { NOTICES } from "../../shared/settings";
import type { State } from "../store";
import { Card } from "./card";
import { formatDuration, formatShowStatus } from "./format-show-status";
import { Text } from "./text";
import { BANNER_HEIGHT, COLORS, SPACING } from "./theme";

const NOTICE_INTERVAL_SECONDS = 6;

type BannerText = [headline: string, detail: string, footnote: string];

function formatQueueStatus({ state, size, queuedAt, startsAt }: MatchQueueStatus, now: number): string {
	if (state === "Matched") return "Match found. On your way!";
	const queueSizeText = `${math.max(size, 1)} in line`;
	return startsAt === undefined
		? `Searching ${formatDuration(now - queuedAt)}, ${queueSizeText}`
		: `Leaving in ${formatDuration(startsAt - now)}, ${queueSizeText}`;
}

function getHubText({ serverStatus: { now, show, music }, queueStatus }: State): BannerText {
	// The index derives from the server time, so every player sees the same notice.
	const notice = NOTICES[math.floor(now / NOTICE_INTERVAL_SECONDS) % NOTICES.size()];
	const headline = show?.phase === "Playing" ? "The headline show is on" : formatShowStatus(show, "Headline show in");
	const nowPlayingText = music?.track === undefined ? "" : `Now playing: ${music.track.title}`;
	return queueStatus === undefined
		? [headline, notice, nowPlayingText]
		: [formatQueueStatus(queueStatus, now), headline, nowPlayingText];
}

function getShowText({ serverStatus: { show, scene, scores, result }, profile: { team, rating } }: State): BannerText {
	const scoreTexts = scores.mapFiltered(({ team, score }) => (score === undefined ? undefined : `${team} ${score}`));
	const teamText = team === undefined ? "" : `You play for ${team}`;
	if (result !== undefined)
		return [result, scoreTexts.join("  :  "), `Your rating: ${rating ?? "unknown"}. Going home soon`];
	return scoreTexts.isEmpty()
		? [scene ?? "Take your places", formatShowStatus(show), teamText]
		: [scoreTexts.join("  :  "), formatShowStatus(show), teamText];
}

function getBannerText(state: State): BannerText {
	if (state.profile.isOnPlot)
		return ["Your plot", "Blocks go in front of you, and stack", "It is saved when you leave"];
	if (state.serverStatus.role === "Foyer") return ["Welcome", "Getting things ready", ""];
	return state.serverStatus.role === "Hub" ? getHubText(state) : getShowText(state);
}

export function Banner({ state }: { state: State }): Roact.Element {
	const [headline, detail, footnote] = getBannerText(state);
	return (
		<Card offset={SPACING} height={new UDim(0, BANNER_HEIGHT)}>
			<Text Key="Headline" text={headline} top={6} size={22} isBold color={COLORS.accent} />
			<Text Key="Detail" text={detail} top={32} size={16} color={COLORS.text} />
			<Text Key="Footnote" text={footnote} top={52} size={14} />
		</Card>
	);
}
