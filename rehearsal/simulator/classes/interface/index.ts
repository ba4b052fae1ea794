import "./gui-selection";
import "./gui";
import "./input-services";
import "./localization";
import "./screen";
import "./user-settings";
