import QtQuick
import QtQuick.Controls.Basic
import QtQuick.Layouts
import Centipede.Console

// A column that scrolls, and keeps whatever has the keyboard in view.
Flickable {
    id: root

    property int inset
    default property alias content: column.data
    readonly property Item focused: Window.activeFocusItem

    function reveal(item: Item): void {
        const top = item.mapToItem(contentItem, 0, 0).y;
        contentY = Math.max(0, Math.min(top - inset, Math.max(contentY, top + item.height + inset - height), contentHeight - height));
    }

    function holds(item: Item): bool {
        return item !== null && (item === column || holds(item.parent));
    }

    contentHeight: column.implicitHeight + 2 * inset
    clip: true
    boundsBehavior: Flickable.StopAtBounds
    ScrollBar.vertical: Scroller {}

    onFocusedChanged: {
        const control = focused as Control;
        if (holds(focused) && (control === null || control.visualFocus)) {
            reveal(focused);
        }
    }

    ColumnLayout {
        id: column

        x: root.inset
        y: root.inset
        width: root.width - 2 * root.inset
        spacing: 3 * Theme.unit
    }
}
