import "./miscellaneous-members";
import "./service-stubs";
