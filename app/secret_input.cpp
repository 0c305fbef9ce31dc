#include "app/secret_input.hpp"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <iostream>

namespace centipede {

Result<std::string> readSecret(std::string_view prompt, const std::stop_token& stop) {
    constexpr std::size_t longest = 4096;
    termios before{};
    const bool atTerminal = ::tcgetattr(STDIN_FILENO, &before) == 0;
    if (atTerminal) {
        termios quiet = before;
        quiet.c_lflag &= ~tcflag_t{ECHO};
        ::tcsetattr(STDIN_FILENO, TCSANOW, &quiet);
        std::cerr << prompt << ": " << std::flush;
    }
    std::string line;
    pollfd input{.fd = STDIN_FILENO, .events = POLLIN, .revents = 0};
    for (char c = 0; !stop.stop_requested() && line.size() <= longest;) {
        if (::poll(&input, 1, 100) == 0) {
            continue;
        }
        if (::read(STDIN_FILENO, &c, 1) != 1 || c == '\n') {
            break;
        }
        line += c == '\r' ? "" : std::string(1, c);
    }
    if (atTerminal) {
        ::tcsetattr(STDIN_FILENO, TCSANOW, &before);
        std::cerr << '\n';
    }
    if (stop.stop_requested()) {
        return fail(Fault::Cancelled, "cancelled");
    }
    if (line.empty() || line.size() > longest) {
        return fail(
            Fault::BadInput,
            "nothing usable was given for \"{}\". Type it, or send it as a line of standard input",
            prompt);
    }
    return line;
}

} // namespace centipede
