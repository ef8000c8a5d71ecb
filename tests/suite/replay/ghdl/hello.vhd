-- Writes "Hi" on the 8-bit bus. Its lines start as U, and use weak and unknown levels too.
-- hello.vcd was written by GHDL 2.0:
--     ghdl -a hello.vhd && ghdl --elab-run hello --vcd=hello.vcd --vcd-nodate
library ieee;
use ieee.std_logic_1164.all;

entity hello is
end entity;

architecture bench of hello is
    type phase is (starting, writing);
    signal state : phase;
    signal count : integer := 0;
    signal never_driven, weak, ignored : std_logic;
    signal lcd_rs, lcd_e : std_logic;
    signal lcd_data : std_logic_vector(7 downto 0);
begin
    process
        procedure send(rs : std_logic; byte : std_logic_vector) is
        begin
            lcd_rs <= rs;
            lcd_data <= byte;
            wait for 1 us;
            lcd_e <= '1';
            wait for 1 us;
            lcd_e <= 'L';
            wait for 1 us;
            lcd_data <= "--------";
            count <= count + 1;
            wait for 69 us;
        end procedure;
    begin
        wait for 1 us;
        weak <= 'W';
        ignored <= '-';
        lcd_e <= 'L';
        wait for 1 us;
        send('L', x"90");
        state <= writing;
        send('H', "LHLLHLLL");
        send('1', x"69");
        wait;
    end process;
end architecture;
