// A folder that only this user can read, for files on their way in or out. It goes with its last
// owner. Any thread.
#pragma once

#include "core/base/files.hpp"

#include <QTemporaryDir>

namespace centipede::ui {

class Scratch {
public:
    static Result<std::shared_ptr<Scratch>> make() {
        auto made = std::make_shared<Scratch>();
        if (!made->folder_.isValid()) {
            return fail(Fault::Io, "no temporary folder can be made: {}",
                        made->folder_.errorString().toStdString());
        }
        return made;
    }

    [[nodiscard]] Path path() const { return folder_.path().toStdString(); }

private:
    QTemporaryDir folder_;
};

} // namespace centipede::ui
