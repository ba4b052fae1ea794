import "./animation";
import "./audio-player";
import "./audio-wiring";
import "./curves";
import "./keyframes";
import "./sound-members";
import "./tweens";
