#include "core/base/child_process.hpp"

#include "core/base/text.hpp"

#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

namespace centipede {
namespace {

std::vector<char*> pointersTo(std::vector<std::string>& words) {
    std::vector<char*> pointers;
    for (std::string& word : words) {
        pointers.push_back(word.data());
    }
    pointers.push_back(nullptr);
    return pointers;
}

} // namespace

std::optional<Path> findProgram(std::string_view name) {
    const char* folders = ::secure_getenv("PATH");
    for (const std::string_view folder : split(folders != nullptr ? folders : "/usr/bin", ":")) {
        if (Path program = Path(folder) / name;
            program.is_absolute() && ::access(program.c_str(), X_OK) == 0) {
            return program;
        }
    }
    return std::nullopt;
}

Result<std::unique_ptr<ChildProcess>> ChildProcess::start(const Path& program,
                                                          std::vector<std::string> arguments,
                                                          std::vector<std::string> environment) {
    arguments.insert(arguments.begin(), program.native());
    const std::vector<char*> words = pointersTo(arguments);
    const std::vector<char*> variables = pointersTo(environment);
    const pid_t parent = ::getpid();
    // posix_spawn cannot tie the child's life to ours.
    const pid_t child = ::fork();
    if (child < 0) {
        return systemFailure("start", program);
    }
    if (child == 0) {
        sigset_t none;
        sigemptyset(&none);
        pthread_sigmask(SIG_SETMASK, &none, nullptr);
        // A group of its own, so that Ctrl-C reaches it only through us.
        ::setpgid(0, 0);
        ::dup2(STDERR_FILENO, STDOUT_FILENO);
        ::closefrom(STDERR_FILENO + 1);
        if (::prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && ::getppid() == parent) {
            ::execve(words.front(), words.data(), variables.data());
        }
        ::_exit(127);
    }
    return std::make_unique<ChildProcess>(child);
}

ChildProcess::~ChildProcess() {
    if (!status_) {
        ::kill(id_, SIGKILL);
        while (::waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
        }
    }
}

std::optional<int> ChildProcess::exitStatus() {
    if (int status = 0; !status_ && ::waitpid(id_, &status, WNOHANG) == id_) {
        status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    }
    return status_;
}

} // namespace centipede
