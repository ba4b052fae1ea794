import Roact from "@rbxts/roact";

import { Corner, LayoutProps, TEXT_SIZE } from "./primitives";
import { SpringValue } from "./spring-value";
import { Theme, withTheme } from "./theme";
import { TooltipController, TooltipContext } from "./tooltip";

/** "active" is an enabled toggle, "dimmed" has no effect yet, and "blank" has no text and is drawn by its children. */
export type ButtonVariant = "default" | "primary" | "active" | "dimmed" | "blank";

interface Props extends LayoutProps {
	text: string;
	tooltip?: string;
	variant?: ButtonVariant;
	layoutOrder?: number;
	onClick: () => void;
}

function getButtonColors(variant: ButtonVariant, theme: Theme): [fill: Color3, text: Color3] {
	if (variant === "primary") return [theme.accent, theme.onAccent];
	if (variant === "active") return [theme.card.Lerp(theme.accent, 0.3), theme.strongText];
	if (variant === "dimmed") return [theme.card.Lerp(theme.button, 0.5), theme.subText.Lerp(theme.card, 0.25)];
	return [variant === "blank" ? theme.card : theme.button, theme.text];
}

class ButtonComponent extends Roact.Component<Props> {
	private readonly hoverSpring = new SpringValue();
	private tooltips?: TooltipController;

	override willUnmount(): void {
		this.hoverSpring.stop();
		this.tooltips?.endHover(this);
	}

	render(): Roact.Element {
		return (
			<TooltipContext.Consumer
				render={(tooltips) => {
					this.tooltips = tooltips;
					return withTheme((theme) => this.renderButton(theme));
				}}
			/>
		);
	}

	private renderButton(theme: Theme): Roact.Element {
		const { text, tooltip, variant = "default", position, size, layoutOrder, onClick } = this.props;
		const [fillColor, textColor] = getButtonColors(variant, theme);
		return (
			<textbutton
				Text={text}
				Font={variant === "primary" ? "SourceSansSemibold" : "SourceSans"}
				TextSize={TEXT_SIZE}
				TextColor3={textColor}
				AutoButtonColor={false}
				BackgroundColor3={this.hoverSpring.binding.map((alpha) =>
					fillColor.Lerp(theme.strongText, alpha * 0.1),
				)}
				Position={position}
				Size={size}
				LayoutOrder={layoutOrder}
				Event={{
					MouseEnter: () => {
						this.hoverSpring.setGoal(1);
						if (tooltip !== undefined) this.tooltips?.beginHover(this, tooltip);
					},
					MouseLeave: () => {
						this.hoverSpring.setGoal(0);
						this.tooltips?.endHover(this);
					},
					Activated: () => {
						this.tooltips?.clear();
						onClick();
					},
				}}
			>
				<Corner Key="Corner" />
				{this.props[Roact.Children]}
			</textbutton>
		);
	}
}

export const Button = Roact.ClassComponent(ButtonComponent);
